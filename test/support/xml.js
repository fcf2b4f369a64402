// Writes test documents in both encodings, with none of the library's code. Plain JavaScript, as the benchmark uses it too.

/** An attribute's value is a string, an int, a boolean, a Buffer, a long as a bigint, or `{ pooled }`. */
export function element(name, attributes = {}, ...children) {
  return { name, attributes, children: children.flat() };
}

function asText(value) {
  return Buffer.isBuffer(value) ? value.toString('hex') : String(value.pooled ?? value);
}

function textOf(node, indent) {
  if (typeof node === 'string') return node;
  const { name, attributes, children } = node;
  const tag =
    name +
    Object.entries(attributes)
      .map(([key, value]) => ` ${key}="${asText(value)}"`)
      .join('');
  if (children.length === 0) return `${indent}<${tag} />\n`;
  if (typeof children[0] === 'string') return `${indent}<${tag}>${children[0]}</${name}>\n`;
  return `${indent}<${tag}>\n${children.map((child) => textOf(child, `${indent}    `)).join('')}${indent}</${name}>\n`;
}

export function toText(...roots) {
  return Buffer.from(
    `<?xml version='1.0' encoding='utf-8' standalone='yes' ?>\n${roots.map((root) => textOf(root, '')).join('')}`,
  );
}

export function toAbx(...roots) {
  const out = [0x41, 0x42, 0x58, 0, 0x10];
  const pool = new Map();
  const number = (value, bytes) => {
    for (let shift = 8 * (bytes - 1); shift >= 0; shift -= 8)
      out.push(Number((BigInt(value) >> BigInt(shift)) & 0xffn));
  };
  const sized = (bytes) => {
    number(bytes.length, 2);
    for (const byte of bytes) out.push(byte);
  };
  const pooled = (text) => {
    number(pool.get(text) ?? 0xffff, 2);
    if (pool.has(text)) return;
    sized(Buffer.from(text));
    if (pool.size < 0xffff) pool.set(text, pool.size);
  };
  const attribute = (key, value) => {
    const [type, write] =
      typeof value === 'string'
        ? [2, () => sized(Buffer.from(value))]
        : typeof value === 'number'
          ? [6, () => number(value, 4)]
          : typeof value === 'bigint'
            ? [8, () => number(value, 8)]
            : typeof value === 'boolean'
              ? [value ? 12 : 13, () => {}]
              : Buffer.isBuffer(value)
                ? [4, () => sized(value)]
                : [3, () => pooled(value.pooled)];
    out.push((type << 4) | 15);
    pooled(key);
    write();
  };
  const write = (node) => {
    out.push(typeof node === 'string' ? 0x24 : 0x32);
    if (typeof node === 'string') return sized(Buffer.from(node));
    pooled(node.name);
    for (const entry of Object.entries(node.attributes)) attribute(...entry);
    node.children.forEach(write);
    out.push(0x33);
    pooled(node.name);
  };
  roots.forEach(write);
  out.push(0x11);
  return Buffer.from(out);
}
