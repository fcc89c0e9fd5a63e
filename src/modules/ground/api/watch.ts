import { GraphQLError } from "graphql";
import type { Context } from "./context.js";

const RETRY_MS = 1000;

export interface Watch<T> {
  topic: string;
  read(): Promise<T>;
  /**
   * What the subscriber can see of a state. Nothing is sent while this stays the same, so timing tells nothing.
   * It may be a promise. Null for one who may know of every event.
   */
  visible: ((state: T) => unknown) | null;
}

/**
 * The current state, then each different one after an event. Written by hand because a waiting async
 * generator does not end on unsubscribe.
 */
export function watch<T>(context: Context, { topic, read, visible }: Watch<T>): AsyncIterableIterator<T> {
  let stale = true;
  let ended = false;
  let sent: string | undefined;
  let wake = (): void => {};
  function lookAgain(): void {
    stale = true;
    wake();
  }
  const stopListening = context.app.events.on(topic, lookAgain);
  function end(): void {
    ended = true;
    stopListening();
    wake();
  }

  return {
    async next() {
      while (!ended) {
        if (!stale) {
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
          continue;
        }
        stale = false;
        context.loaders.clear();
        try {
          const value = await read();
          const seen = JSON.stringify([await visible?.(value)]);
          if (visible && seen === sent) continue;
          sent = seen;
          return { done: false, value };
        } catch (error) {
          if (error instanceof GraphQLError) {
            end();
            throw error;
          }
          // The database is away. The subscriber keeps waiting and misses nothing.
          context.app.log.debug({ err: error }, "A subscription could not read its state");
          setTimeout(lookAgain, RETRY_MS).unref();
        }
      }
      return { done: true, value: undefined };
    },
    async return() {
      end();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
