/** The questions that the first step waits for. The first part of the engine is made for them. */
export const OPENING_QUESTIONS = ["survey", "read", "verify"];
