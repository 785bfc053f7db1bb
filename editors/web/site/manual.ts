// Turns the README and `docs` into pages, with a link to the playground under each `fo` block.

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { createCssVariablesTheme, createHighlighterCoreSync, type LanguageRegistration } from "@shikijs/core";
import { createJavaScriptRegexEngine } from "@shikijs/engine-javascript";
import { Marked, type Token, type Tokens } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import { fragmentFor } from "../src/link";
import { withoutAnswers } from "./examples";

interface Page {
  /** From the top of the repository. */
  source: string;
  file: string;
  title: string;
  markdown: string;
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The README, then the others in the order of its table. */
function pagesOf(root: string): Page[] {
  const read = (source: string): string => readFileSync(path.join(root, source), "utf8");
  const readme = { source: "README.md", file: "index.html", title: "About fo", markdown: read("README.md") };
  const names = readdirSync(path.join(root, "docs")).filter((name) => name.endsWith(".md"));
  const others = names.map((name) => {
    const [source, markdown] = [`docs/${name}`, read(`docs/${name}`)];
    const listed = new RegExp(`^\\| \\[(.*?)\\]\\(${source}\\)`, "m").exec(readme.markdown);
    const title = listed?.[1] ?? /^# (.*)/m.exec(markdown)?.[1] ?? name;
    return { source, file: name.replace(/md$/, "html"), title, markdown, place: listed?.index ?? Infinity };
  });
  return [readme, ...others.sort((a, b) => a.place - b.place)];
}

/** Where a link of `page` leads on the site. Another file of the repository has an address only under `repository`. */
function addressOf(href: string, page: Page, pages: Page[], repository: string | undefined): string | undefined {
  const [, file = "", fragment = ""] = /^([^#]*)(.*)$/.exec(href) ?? [];
  if (file === "" || /^\w+:/.test(href)) {
    return href;
  }
  const target = path.posix.join(path.posix.dirname(page.source), file);
  const [other, example] = [pages.find(({ source }) => source === target), /^examples\/(.*)\.fo$/.exec(target)?.[1]];
  if (other !== undefined) {
    return other.file + fragment;
  } else if (example !== undefined || target === "examples") {
    return `../index.html#example=${example ?? "tour"}`;
  } else if (target.startsWith("docs/images/")) {
    return target.slice("docs/".length);
  }
  return repository && `${repository}/${target}${fragment}`;
}

function framed(page: Page, pages: Page[], body: string): string {
  const entry = (other: Page): string =>
    `<a href="${other.file}"${other === page ? ' aria-current="page"' : ""}>${escaped(other.title)}</a>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src 'self'; style-src 'self' 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(page.title)} · fo</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="../manual.css">
</head>
<body>
<nav aria-label="Manual">
<a class="playground" href="../index.html">Playground</a>
${pages.map(entry).join("\n")}
<a href="../NOTICES.txt">Licences</a>
</nav>
<main>
${body}</main>
</body>
</html>
`;
}

/** Colours with the extension's TextMate grammar. */
function highlighter(root: string): (code: string) => string {
  const grammar = JSON.parse(
    readFileSync(path.join(root, "syntax/fo.tmLanguage.json"), "utf8"),
  ) as LanguageRegistration;
  const theme = createCssVariablesTheme({ name: "site", variablePrefix: "--code-" });
  const shiki = createHighlighterCoreSync({ langs: [grammar], themes: [theme], engine: createJavaScriptRegexEngine() });
  return (code) => {
    const lines = shiki.codeToTokensBase(code, { lang: "fo", theme: "site", tokenizeTimeLimit: 0 });
    const spans = lines.map((line) =>
      line.map((it) => `<span style="color:${it.color ?? ""}">${escaped(it.content)}</span>`),
    );
    return spans.map((line) => line.join("")).join("\n");
  };
}

/** `repository` is the address under which the repository's files can be read, if it is known. */
export async function writeManual(root: string, folder: string, repository: string | undefined): Promise<void> {
  const [pages, highlight] = [pagesOf(root), highlighter(root)];
  cpSync(path.join(root, "docs/images"), path.join(folder, "images"), { recursive: true });
  for (const page of pages) {
    const address = (href: string): string | undefined => addressOf(href, page, pages, repository);
    const fragments = new Map<Token, string>();
    const marked = new Marked(gfmHeadingId(), {
      async: true,
      walkTokens: async (token) => {
        if (token.type === "code" && token.lang === "fo") {
          fragments.set(token, await fragmentFor(withoutAnswers(`${(token as Tokens.Code).text}\n`)));
        } else if (token.type === "image") {
          token.href = address((token as Tokens.Image).href) ?? "";
        }
      },
      renderer: {
        code: (token) => {
          const fragment = fragments.get(token);
          const link = `<figcaption><a href="../index.html${fragment ?? ""}">Open in the playground</a></figcaption>`;
          return fragment === undefined
            ? false
            : `<figure><pre tabindex="0"><code>${highlight(token.text)}</code></pre>${link}</figure>\n`;
        },
        link({ href, tokens }) {
          const [target, words] = [address(href), this.parser.parseInline(tokens)];
          return target === undefined ? words : `<a href="${escaped(target)}">${words}</a>`;
        },
        html: ({ text }) => text.replace(/(?<=\bsrc(?:set)?=")[^"]*/g, (href) => address(href) ?? ""),
      },
    });
    writeFileSync(path.join(folder, page.file), framed(page, pages, await marked.parse(page.markdown)));
  }
}
