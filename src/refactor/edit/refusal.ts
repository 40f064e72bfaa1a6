/** Why an edit that was offered cannot be made. The user sees the message. */
export class Refusal extends Error {}
