const WHOLE = /^(\d{1,9}([.,]00?)?|[1-9]\d{0,2}([,' ]\d{3}){1,2}(\.00?)?)$/;
const EXPONENT = /^\d([.,]\d{1,15})?e\+?0?\d$/i;

/** As people and spreadsheets write one: "40", "40.0", "1,200" or "4.0E+01". Not "1.200", which may be a fraction. */
export function wholeNumber(cell: string): number | undefined {
  const text = cell.normalize("NFKC").trim();
  if (WHOLE.test(text)) return Number(text.replace(/[.,]00?$/, "").replace(/\D/g, ""));
  const value = EXPONENT.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
  return Number.isInteger(value) ? value : undefined;
}
