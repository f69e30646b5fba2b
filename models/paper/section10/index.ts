// Section 10: consensus, valence, decision gadgets and their order.

import consensus from "./consensus.js";
import existence from "./existence.js";
import first from "./first.js";
import gadgets from "./gadgets.js";
import order from "./order.js";
import valence from "./valence.js";

export default [...consensus, ...valence, ...gadgets, ...existence, ...order, ...first];
