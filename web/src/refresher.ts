/**
 * Runs a task when asked, but never twice at once. However many requests come while it runs, it
 * runs once more, so a slow task never falls behind a quick typist.
 */
export class Refresher {
  private isRunning = false;
  private isWanted = false;

  constructor(private readonly task: () => Promise<void>) {}

  request(): void {
    this.isWanted = true;
    if (!this.isRunning) {
      void this.run();
    }
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    try {
      while (this.isWanted) {
        this.isWanted = false;
        await this.task();
      }
    } finally {
      this.isRunning = false;
    }
  }
}
