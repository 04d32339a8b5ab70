/** A Worker that is a fleet has this many runners, each a Durable Object. The caller names one in a header. */
export const SERVICE_SLOTS = ["0", "1", "2", "3", "4", "5", "6", "7"];
export const SLOT_HEADER = "stepwell-slot";
