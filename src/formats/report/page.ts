import { encodeText, escapeMarkup } from '../text';
import { chartFigure, layoutFigure, type LayoutFigure, type LineChart } from './figures';

export interface ReportTable {
  readonly title: string;
  /** A label, then its value with the unit. */
  readonly rows: readonly (readonly [string, string])[];
}

export interface Report {
  readonly title: string;
  readonly warnings: readonly string[];
  readonly tables: readonly ReportTable[];
  readonly figures: readonly (LayoutFigure | LineChart)[];
}

const STYLE = `
body { font: 14px/1.45 system-ui, sans-serif; color: #1c2330; background: #fff; max-width: 1100px; margin: 2em auto; padding: 0 1.5em }
h1 { font-size: 1.5em; overflow-wrap: anywhere }
h2, h3 { font-size: 1em; margin: 0 0 .4em }
.tables { columns: 3 18em; column-gap: 2.5em; margin-bottom: 2em }
.tables section, figure { break-inside: avoid; margin: 0 0 1.5em }
table { width: 100%; border-collapse: collapse }
th, td { border-top: 1px solid #dde1e8; padding: .2em 0; vertical-align: top }
th { font-weight: normal; text-align: left; color: #505a6b }
td { text-align: right; font-variant-numeric: tabular-nums; overflow-wrap: anywhere }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26em, 100%), 1fr)); column-gap: 2.5em }
svg { display: block; width: 100%; outline: 1px solid #c5cbd6 }
.scale { border-top: 3px solid; margin-top: .5em; font-size: .85em; white-space: nowrap }
figcaption { display: flex; flex-wrap: wrap; gap: .2em 1.2em; margin-top: .4em; font-size: .9em }
figcaption span { display: inline-flex; align-items: center; gap: .4em }
figcaption i { width: 1em; height: 1em; box-sizing: border-box; print-color-adjust: exact }
.warning { border-left: 3px solid #e69f00; background: #fdf6e5; padding: .4em .8em }`;

function tableSection({ title, rows }: ReportTable): string {
  const lines = rows.map(
    ([label, value]) => `<tr><th scope="row">${escapeMarkup(label)}</th><td>${escapeMarkup(value)}</td></tr>`,
  );
  return `<section><h2>${escapeMarkup(title)}</h2><table>${lines.join('\n')}</table></section>`;
}

/** One HTML file that runs no script and loads nothing. */
export function writeReport({ title, warnings, tables, figures }: Report): Uint8Array {
  return encodeText(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
<main>
<h1>${escapeMarkup(title)}</h1>
${warnings.map((warning) => `<p class="warning">${escapeMarkup(warning)}</p>`).join('\n')}
<div class="tables">${tables.map(tableSection).join('\n')}</div>
<div class="figures">${figures.map((each) => ('lines' in each ? chartFigure(each) : layoutFigure(each))).join('\n')}</div>
</main>
</html>
`);
}
