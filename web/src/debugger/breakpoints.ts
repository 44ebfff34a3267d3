// Keeps a session's breakpoints in step with the clicks in the editor's gutter. The debugger takes
// one command at a time, so a click may have to wait for its turn.

import type { Session } from "./session";

export class Breakpoints {
  private clickedLines: number[] = [];

  constructor(private readonly session: Session) {}

  /** The debugger moves a breakpoint down to a line with code, and sets none if there is none. */
  get lines(): number[] {
    const breakpoints = this.session.state?.breakpoints ?? [];
    return breakpoints.map((breakpoint) => breakpoint.line).filter((line) => line !== null);
  }

  get hasClicks(): boolean {
    return this.clickedLines.length > 0;
  }

  get isAtOne(): boolean {
    return this.session.line !== null && this.lines.includes(this.session.line);
  }

  noteClick(line: number): void {
    this.clickedLines.push(line);
  }

  async applyClicks(): Promise<void> {
    while (this.hasClicks) {
      const lines = this.clickedLines;
      this.clickedLines = [];
      for (const line of lines) {
        await this.toggle(line);
      }
    }
  }

  async setAll(lines: number[]): Promise<void> {
    for (const line of lines) {
      await this.session.command(`break ${line}`);
    }
  }

  private async toggle(line: number): Promise<void> {
    const breakpoints = this.session.state?.breakpoints ?? [];
    const present = breakpoints.filter((breakpoint) => breakpoint.line === line);
    if (present.length === 0) {
      await this.session.command(`break ${line}`);
    }
    for (const breakpoint of present) {
      await this.session.command(`delete ${breakpoint.number}`);
    }
  }
}
