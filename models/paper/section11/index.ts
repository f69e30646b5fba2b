import graphs from "./graphs.js";
import limits from "./limits.js";
import sufficiency from "./sufficiency.js";

export default [...graphs, ...limits, sufficiency];
