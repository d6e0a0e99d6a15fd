/**
 * Gives each module an address, and runs the last.
 * @type {(modules: {name: string, pieces: string[], imports: number[]}[]) => Promise<unknown>}
 */
export const runModules = (modules) => {
  /** @type {string[]} */
  const addresses = [];
  for (const { name, pieces, imports } of modules) {
    const text = pieces.map((piece, i) => piece + (addresses[imports[i]] ?? "")).join("");
    addresses.push(URL.createObjectURL(new Blob([text, "\n//# sourceURL=", name], { type: "text/javascript" })));
  }
  return import(addresses[addresses.length - 1]);
};
