import { useState } from "react";

/** State that a reload keeps. It lives in this page's entry of the tab's history, which other tabs do not share. */
export function useKept<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState<Value>(() => history.state?.[key] ?? initial);
  return [
    value,
    (next) => {
      history.replaceState({ ...history.state, [key]: next }, "");
      setValue(next);
    },
  ];
}
