// Part of `npm run lint`. A module may use only those before it in src/modules/floors.json, so no two
// can reach each other. Biome's cycle rule cannot hold that: it compares files, not folders.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

const root = join(process.argv[2] ?? ".", "src");
const floors = JSON.parse(readFileSync(join(root, "modules/floors.json"), "utf8"));
const order = Object.entries(floors).flatMap(([floor, names]) => names.map((name) => `${floor}/${name}`));
const moduleOf = (path) => path.split("/").slice(1, 3).join("/");

/** Every quoted path counts: imports of values or types, and dynamic ones. */
const PATH = /["'`](\.\.?\/[^"'`\s]+\.js)["'`]/g;

function fault(file, target) {
  if (target === "generated/resolvers.js" && !file.endsWith("/resolvers.ts")) {
    return "only a resolvers.ts may import the resolver types, which name every floor.";
  }
  if (!target.startsWith("modules/")) return null;
  if (target.endsWith("/resolvers.js")) return "only the server may import a module's resolvers.";
  const [from, to] = [moduleOf(file), moduleOf(target)];
  return order.indexOf(to) > order.indexOf(from)
    ? `${from} may not use ${to}, which comes after it in floors.json.`
    : null;
}

const problems = [];
for (const name of readdirSync(join(root, "modules"), { recursive: true })) {
  const file = `modules/${name.replaceAll("\\", "/")}`;
  if (!/\.(ts|graphql)$/.test(file)) continue;
  if (!order.includes(moduleOf(file))) {
    problems.push(`src/${file}: its folder has no place in floors.json.`);
    continue;
  }
  for (const [index, line] of readFileSync(join(root, file), "utf8").split("\n").entries()) {
    for (const [, path] of line.matchAll(PATH)) {
      const message = fault(file, posix.join(posix.dirname(file), path));
      if (message) problems.push(`src/${file}:${index + 1}: ${message}`);
    }
  }
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
