/** Names that no engine reserves. No other text of a user's program reaches an engine. */

const PLAIN = /^[a-df-z]\d*$/;

export class Names {
  private readonly taken = new Set<string>();

  /** A letter and digits stay as they are, so that a finding reads like its source. */
  like(name: string): string {
    const stem = PLAIN.test(name) ? name : `v_${name.replace(/[^A-Za-z0-9]/g, "")}`;
    return this.taken.has(stem) ? this.fresh(`${stem}_`) : this.take(stem);
  }

  fresh(stem: string): string {
    let suffix = 1;
    while (this.taken.has(`${stem}${suffix}`)) suffix++;
    return this.take(`${stem}${suffix}`);
  }

  /** From the names of one scope to those in the translation. */
  scope(variables: readonly { name: string }[]): Scope {
    return new Map(variables.map(({ name }) => [name, this.like(name)]));
  }

  private take(name: string): string {
    this.taken.add(name);
    return name;
  }
}

export type Scope = ReadonlyMap<string, string>;
