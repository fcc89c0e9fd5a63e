import type { ReactNode } from "react";
import type { NamedFragment } from "../../generated/office.js";
import { PeopleLinks } from "../parts/person-link.js";

interface Core {
  explanation: string;
  members: NamedFragment[];
}

/** The people whose lists rule out stable rooms. The pool's own explanation has already said why the first does. */
export function Cores({ cores }: { cores: Core[] }): ReactNode {
  if (cores.length === 0) return null;
  return (
    <ul className="plain-list stack tight" aria-label="What rules out stable rooms">
      {cores.map(({ explanation, members }, at) => (
        <li key={members[0]!.id}>
          <strong>{cores.length > 1 ? `Cause ${at + 1}` : "The cause"}:</strong>{" "}
          <PeopleLinks people={members} />
          {at > 0 && <p className="muted">{explanation}</p>}
        </li>
      ))}
    </ul>
  );
}
