// The statements of N. Lynch and S. Sastry, "Consensus using Asynchronous Failure Detectors", as claims.

export default [];
