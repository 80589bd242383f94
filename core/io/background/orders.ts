// What a step tells the writing thread. In the pipe, an order is its length, its JSON, and then `bytes` more bytes.

/** An array that the thread encodes. */
export interface ValuesOrder {
  readonly kind: "values";
  /** The bytes of one value. */
  readonly width: number;
  readonly base64: boolean;
  /** Our own deflate, a level of zlib, or nothing. */
  readonly compressor?: "own" | number;
}

export type Order =
  /** The orders up to the next "close" make this file. */
  | { readonly kind: "open"; readonly path: string }
  | { readonly kind: "write" }
  /** Slots count from 0 in each file. */
  | { readonly kind: "reserve"; readonly length: number }
  | { readonly kind: "fill"; readonly slot: number }
  /** Fills a slot with the offset of the appended array that comes next. */
  | { readonly kind: "offset"; readonly slot: number }
  | ValuesOrder
  | { readonly kind: "close" }
  /** All files of one output are sent. A file that is still open is dropped. */
  | { readonly kind: "end" };

export type SentOrder = Order & { readonly bytes: number };

/** Why a file of an output was not written. Its later files are passed over. */
export interface Mishap {
  /** Outputs count from 1. */
  readonly ticket: number;
  readonly path: string;
  readonly code?: string;
  readonly message: string;
}

/** How many bytes the files of an output took. */
export interface Receipt {
  readonly ticket: number;
  readonly written: number;
}

/** The places in the words by which the thread tells how it is doing. */
export const NEWS = {
  /** 0 while it starts, 1 while it runs, and 2 once it has ended. */
  life: 0,
  /** The ticket of the last output that it is done with. */
  finished: 1,
};
