/** The runners of a Worker that is a fleet, each a Durable Object. The caller names one in the header. */
export const RUNNER_IDS = ["0", "1", "2", "3", "4", "5", "6", "7"];
export const RUNNER_ID_HEADER = "stepwell-slot";
