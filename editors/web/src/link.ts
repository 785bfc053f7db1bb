// The part of the address after `#`, which says what the playground opens. It never reaches a server.
//
// Links outlive releases. `docs/playground.md` gives their format, and a new one needs a new name beside `v1`.

/** The most that the playground opens, in bytes of UTF-8. */
export const LARGEST_TEXT = 1 << 20;
/** The most characters that a link carries. */
const LONGEST_DATA = 100_000;

const DAMAGED = "This link is damaged, or was cut short. Ask for it again.";

export type Place =
  { kind: "start" } | { kind: "text"; text: string } | { kind: "example"; name: string } | { kind: "work"; id: string };

/** The bytes of `stream`, or nothing as soon as they are more than `most`. */
async function collect(stream: ReadableStream<Uint8Array>, most: number): Promise<Uint8Array | undefined> {
  const [reader, bytes] = [stream.getReader(), new Uint8Array(most)];
  let length = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if (length + chunk.value.length > most) {
      await reader.cancel();
      return undefined;
    }
    bytes.set(chunk.value, length);
    length += chunk.value.length;
  }
  return bytes.subarray(0, length);
}

/** The fragment that carries `text`. */
export async function fragmentFor(text: string): Promise<string> {
  const plain = new Blob([text]);
  const packed = await collect(plain.stream().pipeThrough(new CompressionStream("deflate")), (LONGEST_DATA * 3) / 4);
  if (packed === undefined || plain.size > LARGEST_TEXT) {
    throw new Error("This text is too large for a link. Use Save, and send the file.");
  }
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(data: string): Promise<string | undefined> {
  const packed = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  const bytes = await collect(
    new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")),
    LARGEST_TEXT,
  );
  return bytes && new TextDecoder("utf-8", { fatal: true }).decode(bytes);
}

async function textOf(data: string): Promise<string> {
  const damaged = (): never => {
    throw new Error(DAMAGED);
  };
  const text = data.length > LONGEST_DATA ? undefined : await unpack(data).catch(damaged);
  if (text === undefined) {
    throw new Error("This link is too large to open. Ask for the file instead.");
  }
  return text;
}

/** What `fragment` names. The error for a bad one is meant for the user. */
export async function placeOf(fragment: string): Promise<Place> {
  const [, key = "", value = ""] = /^#(\w+)=(.+)$/.exec(fragment) ?? [];
  switch (key) {
    case "v1":
      return { kind: "text", text: await textOf(value) };
    case "example":
      return { kind: "example", name: value };
    case "work":
      return { kind: "work", id: value };
    default:
      if (fragment.length <= 1) {
        return { kind: "start" };
      }
      throw new Error(/^v\d+$/.test(key) ? "This link was made by a newer playground than this one." : DAMAGED);
  }
}
