// The statements of N. Lynch and S. Sastry, "Consensus using Asynchronous Failure Detectors", as claims.

import section5 from "./section5/index.js";
import section7 from "./section7/index.js";
import section8 from "./section8/index.js";
import section9 from "./section9/index.js";
import section10 from "./section10/index.js";
import section11 from "./section11/index.js";

export default [...section5, ...section7, ...section8, ...section9, ...section10, ...section11];
