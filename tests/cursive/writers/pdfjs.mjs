// Answer each line of standard input, a PDF in Base64, with a line of JSON: the text of its pages.
// The argument is the folder of pdfjs-dist.
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

console.log = console.warn = () => {}; // It misses a canvas, which text does not need.
globalThis.DOMMatrix ??= class {};
const pdfjs = await import(pathToFileURL(`${process.argv[2]}/legacy/build/pdf.mjs`));

for await (const line of createInterface({ input: process.stdin })) {
  const task = pdfjs.getDocument({ data: new Uint8Array(Buffer.from(line, "base64")) });
  const pdf = await task.promise;
  let text = "";
  for (let number = 1; number <= pdf.numPages; number++) {
    const { items } = await (await pdf.getPage(number)).getTextContent();
    text += items.map((item) => item.str + (item.hasEOL ? "\n" : "")).join("") + "\n";
  }
  await task.destroy();
  process.stdout.write(JSON.stringify(text) + "\n");
}
