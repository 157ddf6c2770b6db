/* The page reads and prints without its script, which only sorts, filters and saves. */
#include "command/report/slides.h"
#include "command/report/walk.h"

static const struct {
    const char *name, *light, *dark;
} PALETTE[] = {
    {"desk", "#f2f4f7", "#11151b"},
    {"paper", PAPER, "#1b212a"},
    {"ink", INK, "#e3e8ef"},
    {"muted", MUTED, "#9daaba"},
    {"rule", RULE, "#37414e"},
    {"blue", BLUE, "#7db4f0"},
    {"pale-blue", PALE_BLUE, "#21364f"},
    {"amber", AMBER, "#eeab5c"},
    {"pale-amber", PALE_AMBER, "#3d2f1a"},
    {"green", GREEN, "#6fca96"},
    {"purple", PURPLE, "#dd95d3"},
    {"red", RED, "#f38f87"},
    {"teal", TEAL, "#5cc6d6"},
};

static const char STYLE[] =
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}\n"
    "[hidden]{display:none!important}\n"
    "body{margin:0;background:var(--desk);color:var(--ink);overflow-wrap:anywhere;\n"
    " font:16px/1.5 system-ui,'Segoe UI',Helvetica,Arial,sans-serif}\n"
    "main{max-width:1120px;margin:auto;padding:32px 20px}\n"
    "code,pre{font:.92em/1.5 Menlo,Consolas,'DejaVu Sans Mono',monospace}\n"
    "pre{margin:0;padding-left:4ch;text-indent:-4ch;white-space:pre-wrap;font-size:14px}\n"
    "h1{margin:0;font-size:34px;line-height:1.2}\n"
    "h2{margin:0;font-size:23px;line-height:1.3;font-weight:600}\n"
    "p{margin:4px 0}\n"
    "#why p{margin-top:12px}\n"
    ".muted,.legend,footer{color:var(--muted);font-size:14px}\n"
    ".cards div,section,figure,.notice{background:var(--paper);border:1px solid var(--rule);\n"
    " border-radius:10px}\n"
    "section,figure,.notice{margin:16px 0;padding:18px 28px}\n"
    ".notice{background:var(--pale-amber);border-color:var(--amber)}\n"
    ".cards{display:flex;flex-wrap:wrap;gap:12px;margin:18px 0 0}\n"
    ".cards div{flex:1 1 150px;padding:10px 16px}\n"
    ".cards dt,.cards dd{margin:0;font-size:14px;color:var(--muted)}\n"
    ".cards dt+dd{font-size:26px;font-weight:600;color:var(--blue);white-space:nowrap}\n"
    ".route{margin:12px 0 0}\n"
    ".route code{display:inline-block;margin:2px 0 2px 6px;padding:2px 10px;border-radius:12px;\n"
    " background:var(--paper);border:1px solid var(--blue)}\n"
    "button,input{font:inherit;font-size:14px;color:inherit;background:var(--paper);\n"
    " border:1px solid var(--rule);border-radius:6px;padding:3px 12px}\n"
    "button{cursor:pointer;color:var(--blue)}\n"
    "figcaption button{float:right;margin:0 0 4px 12px}\n"
    ".legend{display:flex;flex-wrap:wrap;gap:2px 18px;clear:both}\n"
    ".legend svg{margin-right:6px;vertical-align:-4px}\n"
    /* A drawing scrolls before its type gets small. A shadow shows on which side there is more. */
    ".drawing{overflow-x:auto;margin-top:12px;padding:2px}\n"
    "@media screen{.scrolls .drawing{background:\n"
    " linear-gradient(90deg,var(--paper) 40%,#0000) 0/40px 100% no-repeat local,\n"
    " linear-gradient(270deg,var(--paper) 40%,#0000) 100%/40px 100% no-repeat local,\n"
    " linear-gradient(90deg,#8886,#0000) 0/14px 100% no-repeat,\n"
    " linear-gradient(270deg,#8886,#0000) 100%/14px 100% no-repeat}}\n"
    ".drawing>svg{display:block;margin:auto;overflow:visible;height:auto;\n"
    " aspect-ratio:var(--width)/var(--height);\n"
    " width:clamp(var(--width)*.86px,100%,var(--width)*1.1px)}\n"
    ".frame{display:none}\n"
    "@media screen{.scrolls figcaption::after{content:'Scroll sideways for the rest \\2194';\n"
    " color:var(--blue);font-size:14px}}\n"
    "input[type=search]{margin:8px 0;width:min(100%,340px)}\n"
    ".rows{max-height:620px;overflow:auto}\n"
    "table{width:100%;border-collapse:collapse;font-size:15px;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:4px 10px;text-align:right;border-bottom:1px solid var(--rule)}\n"
    "th:first-child,td:first-child{text-align:left}\n"
    "td+td{white-space:nowrap}\n"
    "td.muted{font-size:inherit}\n"
    "thead{position:sticky;top:0;background:var(--paper);box-shadow:0 1px var(--rule)}\n"
    "th{color:var(--muted);font-weight:600;cursor:pointer;overflow-wrap:normal}\n"
    "th[aria-sort=ascending]::after{content:'\\a0\\25b4'}\n"
    "th[aria-sort=descending]::after{content:'\\a0\\25be'}\n"
    "#matching{background:var(--pale-amber)}\n"
    ".bar{display:inline-block;width:64px;height:9px;margin-left:8px;border-radius:5px;\n"
    " background:linear-gradient(90deg,var(--blue) var(--part),var(--rule) 0)}\n"
    "@media screen and (min-width:1900px){\n"
    " main{max-width:2100px;display:grid;gap:16px;grid-template-columns:1fr 1fr}\n"
    " header,.notice,footer,#why{grid-column:1/-1}\n"
    " main>*{min-width:0}\n"
    " section,figure,.notice{margin:0}\n"
    " .rows{max-height:460px}}\n"
    /* On a phone an operator has a line of its own, above its numbers. */
    "@media screen and (max-width:760px){\n"
    " main{padding:16px 8px}\n"
    " h1{font-size:26px}\n"
    " h2{font-size:19px}\n"
    " section,figure,.notice{padding:12px}\n"
    " .cards dt+dd{font-size:22px}\n"
    " table,thead,tbody{display:block;font-size:13px}\n"
    " tr{display:flex;flex-wrap:wrap;border-bottom:1px solid var(--rule)}\n"
    " th,td{flex:1 1 0;padding:2px 3px;border:0}\n"
    " th{font-size:12px}\n"
    " th:first-child,td:first-child{flex-basis:100%}\n"
    " td code{font-size:14px}\n"
    " .bar{display:none}}\n"
    "@media print{\n"
    " body{background:none}\n"
    " main{padding:0 1px}\n"
    " button,input,nav{display:none!important}\n"
    " section,figure{border:0;padding:0;margin:24px 0}\n"
    " tr,thead,header,figure,figcaption{break-inside:avoid}\n"
    " h2,#facets>p,figcaption{break-after:avoid}\n"
    " .drawing,.rows{max-height:none;overflow:visible}\n"
    " .drawing>svg{width:min(100%,var(--width)*.8px)}\n"
    " .drawing>svg:first-child:has(+svg){display:none}\n"
    " figure:has(.drawing>svg+svg){break-inside:auto}\n"
    " thead{position:static;box-shadow:none}\n"
    " table{font-size:11px}\n"
    " th,td{padding:1px 6px}}\n";

/* Each colour is a variable. The drawings name the light one, which is all that other programs
 * understand, so they are light once they are saved. */
void html_write_style(Text *out) {
    text_append(out, "<style>\n:root{color-scheme:light");
    for (size_t i = 0; i < COUNT_OF(PALETTE); i++)
        text_printf(out, ";--%s:%s", PALETTE[i].name, PALETTE[i].light);
    text_append(out, "}\n@media screen and (prefers-color-scheme:dark){:root{color-scheme:dark}\n");
    for (size_t i = 0; i < COUNT_OF(PALETTE); i++) {
        const char *light = PALETTE[i].light, *dark = PALETTE[i].dark;
        text_printf(out, ":root{--%s:%s}[fill='%s']{fill:%s}[stroke='%s']{stroke:%s}\n",
                    PALETTE[i].name, dark, light, dark, light, dark);
    }
    text_printf(out, "}\n%s%s</style>\n", WALK_STYLE, STYLE);
}

const char HTML_SCRIPT[] =
    "for (const figure of document.querySelectorAll('figure:has(.frame)')) {\n"
    "  const button = document.createElement('button');\n"
    "  figure.querySelector('figcaption').prepend(button);\n"
    "  button.textContent = 'Save SVG';\n"
    "  button.onclick = () => {\n"
    "    const svg = figure.querySelector('.drawing>svg').cloneNode(true);\n"
    "    svg.setAttribute('viewBox', `0 0 ${svg.getAttribute('width')} "
    "${svg.getAttribute('height')}`);\n"
    "    const text = new XMLSerializer().serializeToString(svg);\n"
    "    const link = document.createElement('a');\n"
    "    link.href = URL.createObjectURL(new Blob([text], {type: 'image/svg+xml'}));\n"
    "    link.download = figure.id + '.svg';\n"
    "    link.click();\n"
    "  };\n"
    "}\n"
    "const watch = new ResizeObserver(entries => entries.forEach(({target}) =>\n"
    "  target.parentNode.classList.toggle('scrolls', target.scrollWidth > target.clientWidth)));\n"
    "document.querySelectorAll('.drawing').forEach(drawing => watch.observe(drawing));\n"
    /* A graph is drawn about its middle. */
    "for (const graph of document.querySelectorAll('#landmarks .drawing, #facts .drawing'))\n"
    "  graph.scrollLeft = (graph.scrollWidth - graph.clientWidth) / 2;\n"
    /* A browser cannot break a drawing between sheets, so a tall one is cut into bands between its
       lines. */
    "addEventListener('beforeprint', () => {\n"
    "  for (const svg of document.querySelectorAll('.drawing>svg:only-child')) {\n"
    "    const {x, y, width, height} = svg.viewBox.baseVal, frame = svg.getBoundingClientRect();\n"
    "    const band = 1000, scale = frame.height / height;\n"
    "    if (height <= band) continue;\n"
    "    const lines = [...svg.querySelectorAll('text,rect')].map(item => "
    "item.getBoundingClientRect())\n"
    "      .map(box => [(box.top - frame.top) / scale - 1, (box.bottom - frame.top) / scale])\n"
    "      .filter(([from, to]) => to - from < band / 10).sort((a, b) => b[0] - a[0]);\n"
    "    for (let top = 0, end; top < height; top = end) {\n"
    "      end = Math.min(top + band, height);\n"
    "      for (const [from, to] of end < height ? lines : [])\n"
    "        if (from < end && end < to && from > top + band / 2) end = from;\n"
    "      const part = svg.parentNode.appendChild(svg.cloneNode(true));\n"
    "      part.setAttribute('viewBox', `${x} ${y + top} ${width} ${end - top}`);\n"
    "      part.style = `--height:${end - top};overflow:hidden`;\n"
    "    }\n"
    "  }\n"
    "});\n"
    "addEventListener('afterprint', () =>\n"
    "  document.querySelectorAll('.drawing>svg+svg').forEach(part => part.remove()));\n"
    /* In a word, * is any text, as on the screen. In parentheses it is one argument, as in a query.
     */
    "function expression(term) {\n"
    "  const quoted = term.replace(/[^\\w\\s*]/g, c => c < '\\x7f' ? '\\\\' + c : c);\n"
    "  if (term[0] !== '(') return new RegExp(quoted.replace(/\\*+/g, '.*'));\n"
    "  return new RegExp(quoted.replace(/^\\\\\\(\\s+/, '\\\\(').replace(/\\s+\\\\\\)$/, '\\\\)')\n"
    "    .replace(/\\*+/g, '[^ )]*').replace(/\\s+/g, ' '));\n"
    "}\n"
    "const table = document.querySelector('#facets table');\n"
    "if (table) {\n"
    "  const body = table.tBodies[0], rows = [...body.rows], heads = "
    "table.querySelectorAll('th');\n"
    "  const names = new Intl.Collator('en', {numeric: true});\n"
    "  const order = (a, b) => a.dataset.key === undefined\n"
    "    ? names.compare(a.textContent, b.textContent)\n"
    "    : Math.sign(Number(BigInt(a.dataset.key) - BigInt(b.dataset.key)));\n"
    "  heads.forEach((head, i) => {\n"
    "    head.onkeydown = event => { if (event.key === 'Enter') head.click(); };\n"
    "    head.onclick = () => {\n"
    "      const was = head.getAttribute('aria-sort'), up = was ? was === 'descending' : i === 0;\n"
    "      heads.forEach(other => other.removeAttribute('aria-sort'));\n"
    "      head.setAttribute('aria-sort', up ? 'ascending' : 'descending');\n"
    "      body.append(...rows.sort((a, b) => (up ? 1 : -1) * order(a.cells[i], b.cells[i])));\n"
    "    };\n"
    "  });\n"
    "  const filter = document.querySelector('#facets input'), note = table.tHead.rows[0];\n"
    "  filter.hidden = false;\n"
    "  filter.oninput = () => {\n"
    "    const text = filter.value.trim();\n"
    "    const terms = (text.toLowerCase().normalize().match(/\\([^)]*\\)?|[^\\s(]+/g) ?? "
    "[]).map(expression);\n"
    "    for (const row of rows)\n"
    "      row.hidden = !terms.every(term => term.test(row.cells[0].textContent));\n"
    "    note.hidden = !text;\n"
    "    note.cells[0].textContent =\n"
    "      `Filtered by “${text}”: ${rows.filter(row => !row.hidden).length} of ${rows.length} "
    "rows`;\n"
    "  };\n"
    /* After Back, the browser fills in the old text and sends no event. */
    "  addEventListener('pageshow', () => setTimeout(filter.oninput));\n"
    "}\n";
