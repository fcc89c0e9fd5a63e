/** Why `number` cannot stand in a numbered list. `person` is whom it means, or -1; if that is someone else, it is a repeat. */
export function faultOf(number: string, person: number, owner: number): string {
  if (person < 0) return `holds ${number}, which is nobody's number`;
  return person === owner ? `holds its own number, ${number}` : `holds ${number} twice`;
}
