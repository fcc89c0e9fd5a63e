import { Directory } from "../people/directory.js";
import { splitNames } from "../people/split-names.js";
import type { Column } from "./column.js";
import type { Row } from "./find-header.js";
import { identityReader } from "./read-identity.js";

/** Everyone in the table or known already, and whose each row is. Enough to recognise names by. */
export class Cast {
  readonly directory: Directory;
  readonly owners = new Map<Row, number>();

  constructor(columns: readonly Column[], rows: readonly Row[], known: Directory) {
    const directory = new Directory(known.people);
    const identity = identityReader(columns);
    for (const row of rows) {
      const person = identity(row);
      const found =
        directory.byId(person.externalId)[0] ??
        directory.byEmail(person.email)[0] ??
        directory.byName(person.name)[0];
      if (found !== undefined) directory.update(found, person);
      this.owners.set(row, found ?? directory.add(person));
    }
    this.directory = directory;
  }

  /** Those other than its owner whom a row's cell names, in order. */
  named(row: Row, { index, short }: Pick<Column, "index" | "short">): number[] {
    const { directory } = this;
    const text = row.cells[index];
    const names = text ? splitNames(text, directory, short).flat() : [];
    return names.flatMap((name) => {
      const found = directory.find(name);
      return (
        (short && found.length === 0 ? directory.byShortName(name) : found).find(
          (one) => one !== this.owners.get(row),
        ) ?? []
      );
    });
  }
}
