/** XML 1.0 cannot hold these, even as references. */
const FORBIDDEN = /[^\t\n\r\u0020-\ufffd]/g;

/** Markup, what a parser would normalise, and what a terminal would act on. */
const IN_TEXT = /[&<>\r\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff\ufffd]/g;
const IN_ATTRIBUTE = /["\t\n]/g;

const NAMED: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

export function fitsXml(text: string): boolean {
  return text.search(FORBIDDEN) === -1;
}

/** What XML cannot hold becomes U+FFFD, so a caller must also write such text in another way. */
function escapeText(text: string): string {
  return text.replace(FORBIDDEN, '\ufffd').replace(IN_TEXT, reference);
}

/** An attribute, with the space before it. */
export function attribute(name: string, value: string): string {
  return ` ${name}="${escapeText(value).replace(IN_ATTRIBUTE, reference)}"`;
}

export function datum(key: string, text: string): string {
  return `<data${attribute('key', key)}>${escapeText(text)}</data>`;
}

function reference(sign: string): string {
  return NAMED[sign] ?? `&#${sign.charCodeAt(0)};`;
}
