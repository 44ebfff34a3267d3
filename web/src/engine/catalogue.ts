import type { About, Language } from "./protocol";

/** What the library offers. The page has no list of languages of its own. */
export class Catalogue {
  constructor(readonly about: About) {}

  find(name: string): Language | undefined {
    return this.about.languages.find((language) => language.name === name);
  }

  /** For a name that is known to be valid. */
  language(name: string): Language {
    const language = this.find(name);
    if (language === undefined) {
      throw new Error(`there is no language "${name}"`);
    }
    return language;
  }

  /** The format that a compiler for the language writes. A low-level format is its own. */
  targetOf(name: string): Language {
    return this.language(this.language(name).target ?? name);
  }

  /** Words for a message about a source that is too large. */
  sizeLimit(): string {
    return `the limit of ${this.about.max_source_bytes / 2 ** 20} MiB`;
  }
}
