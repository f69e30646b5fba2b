import finite from "./finite.js";
import infinite from "./infinite.js";
import viable from "./viable.js";

export default [...infinite, ...viable, ...finite].sort((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }));
