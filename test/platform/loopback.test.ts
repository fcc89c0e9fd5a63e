import { expect, it } from "vitest";
import { isLoopback, isSecureUrl } from "../../src/platform/loopback.js";

it.each([
  ["http://127.0.0.1:4000", true],
  ["http://127.8.0.2", true],
  ["smtp://LOCALHOST:25", true],
  ["smtp://[::1]:25", true],
  ["smtp://127.0.0.999", false],
  ["http://127.0.0.1.example.edu", false],
  ["http://128.0.0.1", false],
])("says whether %s is on loopback", (url, expected) => {
  expect(isLoopback(url)).toBe(expected);
});

it("sends secrets by https, or by http on loopback", () => {
  const urls = [
    "https://example.edu",
    "http://127.0.0.2",
    "http://example.edu",
    "ftp://localhost",
    "nonsense",
  ];
  expect(urls.map(isSecureUrl)).toEqual([true, true, false, false, false]);
});
