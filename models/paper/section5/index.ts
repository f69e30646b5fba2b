import definitions from "./definitions.js";
import omega from "./omega.js";

export default [...definitions, ...omega];
