/** What the server allows. docs/guides/edit.md states these figures. */
export const LIMITS = {
  pages: 16,
  /** So that all pages' watches together fit into one command. */
  idLength: 500,
  /** A page's edits and questions that have no answer yet. */
  openTickets: 100,
  /** Messages that wait for a page, once those that newer ones replace are dropped. */
  queuedMessages: 5000,
  /** Connections that have not shown the token yet. */
  strangers: 64,
} as const;

/** In milliseconds. */
export interface Patience {
  /** For a new connection to show the token. */
  readonly token: number;
  /** For any sign of life from a page or a simulation. */
  readonly silence: number;
}

export const PATIENCE: Patience = { token: 5000, silence: 20_000 };
