/**
 * Among a step task's `seeded` keys, it says that the journal is Voyant's, which has no order and names steps without
 * their place. The executor then reports every operation, and is answered with its start and any result.
 */
export const EVERY_OPERATION = "*";
