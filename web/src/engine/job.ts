// A run, a debugger's command or a REPL's entry, from its request to its result.
//
// The engine works in turns of a few milliseconds, and does nothing between them. So the page can
// hand it input, or stop it, without the shared memory that a plain file host cannot switch on.
// And since the page asks for each turn, output never comes faster than it is taken.

import { Abandoned, type Engine } from "./engine";
import type { ConsoleEvent, News, Progress } from "./protocol";

/** A turn that takes this long after Stop, as compiling a huge program may, is cut off. */
const PATIENCE_MS = 1000;

export interface Audience {
  show(events: ConsoleEvent[]): void;
}

export class Job {
  private news = noNews();
  private wake: (() => void) | null = null;
  private cutOff: number | undefined;
  private isOver = false;

  constructor(
    private readonly engine: Engine,
    private readonly audience: Audience,
    /** Called each time that the program starts to wait for input. */
    private readonly onWaiting: () => void,
  ) {}

  /** Takes turns until there is a result. */
  async finish<Result>(firstTurn: Promise<Progress<Result>>): Promise<Result> {
    try {
      let progress = await firstTurn;
      for (;;) {
        this.audience.show(progress.events);
        if (progress.result !== null) {
          return progress.result;
        }
        if (progress.lacks_input) {
          await this.waitForNews();
        }
        const news = this.news;
        this.news = noNews();
        progress = (await this.engine.ask("resume", news)) as Progress<Result>;
      }
    } finally {
      this.isOver = true;
      clearTimeout(this.cutOff);
    }
  }

  type(text: string): void {
    this.news.typed += text;
    this.wake?.();
  }

  endInput(): void {
    this.news.ends_input = true;
    this.wake?.();
  }

  /** Asks the engine to end the job at its next turn. */
  interrupt(): void {
    this.news.stops = true;
    this.wake?.();
  }

  /** Like `interrupt`, but ends the worker if it does not answer soon. */
  stop(): void {
    if (this.isOver) {
      return;
    }
    this.interrupt();
    this.cutOff ??= window.setTimeout(() => {
      this.engine.abandon();
    }, PATIENCE_MS);
  }

  /** Ends the job and its worker at once. `finish` then fails with `Abandoned`. */
  abandon(): void {
    this.isOver = true;
    this.engine.abandon();
    this.wake?.();
  }

  private async waitForNews(): Promise<void> {
    if (this.news.typed !== "" || this.news.ends_input || this.news.stops) {
      return;
    }
    this.onWaiting();
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    this.wake = null;
    if (this.isOver) {
      throw new Abandoned("stopped");
    }
  }
}

function noNews(): News {
  return { typed: "", ends_input: false, stops: false };
}
