interface UnitName {
  building: string | null;
  name: string;
}

/** As the server's sentences and mail have it: "North Hall 101", and not "Elm Elm 101". */
export function nameUnit({ building, name }: UnitName): string {
  return !building || `${name} `.toLowerCase().startsWith(`${building} `.toLowerCase())
    ? name
    : `${building} ${name}`;
}

/** "bed A", also for a label that already says "Bed A". */
export function nameBed(label: string): string {
  return /^bed\b/i.test(label) ? label : `bed ${label}`;
}

export function namePlace({ unit, bed }: { unit: UnitName; bed: string }): string {
  return `${nameUnit(unit)}, ${nameBed(bed)}`;
}
