import type { ReactNode } from "react";
import { Select } from "../../ui/field.js";

export function describeBuilding({ name }: { name: string }): string {
  return name || "No building";
}

interface Props {
  names: string[];
  /** Null for all of them. An empty name stands for the units that have no building. */
  value: string | null;
  onChange(building: string | null): void;
  hideLabel?: boolean;
}

/** Nothing where there is only one. */
export function BuildingFilter({ names, value, onChange, hideLabel }: Props): ReactNode {
  return (
    names.length > 1 && (
      <Select
        label="Building"
        hideLabel={hideLabel}
        value={value === null ? -1 : names.indexOf(value)}
        onChange={({ target }) => onChange(names[Number(target.value)] ?? null)}
      >
        <option value={-1}>All buildings</option>
        {names.map((name, at) => (
          <option key={name} value={at}>
            {describeBuilding({ name })}
          </option>
        ))}
      </Select>
    )
  );
}
