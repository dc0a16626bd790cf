// Puts the page together as one file. It runs no script but its own, and loads nothing from elsewhere.
import { createHash } from 'node:crypto';
import { body, script, style } from 'bundled:page';
import type { PageWaves } from './page-data.js';

const allow = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Without `waves` the page is live: it asks the server that it came from. */
export function pageHtml(waves?: PageWaves): string {
  const policy = [
    "default-src 'none'",
    `script-src ${allow(script)}`,
    `style-src ${allow(style)}`,
    'img-src data:',
    ...(waves ? [] : ["connect-src 'self'"]),
  ].join('; ');
  // With no `<`, a name cannot end the element.
  const data = JSON.stringify(waves ?? null).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>hdlx waves</title>
<style>${style}</style>
</head>
<body>
${body}
<script id="waves" type="application/json">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
