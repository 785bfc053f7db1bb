// What `site/build.ts` fills in.

/** Changes with the site, so that a browser never mixes the files of two builds. */
declare const BUILD: string;

/** By name, with the tour first. */
declare const EXAMPLES: Record<string, string>;
