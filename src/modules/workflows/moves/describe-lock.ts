/** A change moves one person or trades two, so it cannot take a locked pair along. */
export function describeLock(mover: string, partner: string): string {
  return `${mover} is locked to ${partner}. To move both, pin one to the unit and rematch. To part them, delete the rule and rematch.`;
}
