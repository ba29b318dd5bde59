/** The one style sheet. Series take their colour from the classes `c0` to `c7`, and `ink` is neutral. */

/** After Okabe and Ito's palette for colour-blind readers, darkened to hold as thin lines on white. */
const SERIES = ['#0b66b0', '#d1560a', '#08875f', '#a8479a', '#b08400', '#3aa0d8', '#7a4a21', '#5d6673'];

export const COLOURS = SERIES.length;

const [INK, SOFT, FAINT] = ['#1b2330', '#586273', '#eceef2'];

/** For what lies within a plot's SVG. It has no variables, which drawing programs do not read. */
export const PLOT_STYLE = `
svg text{fill:${SOFT};font-size:12px;font-variant-numeric:tabular-nums}
svg .label{fill:${INK}}
.pixels{image-rendering:pixelated}
.rule{stroke:${FAINT}}
.axis{stroke:${SOFT}}
.rule,.axis{shape-rendering:crispEdges}
.line,.band{stroke:currentColor;stroke-linejoin:round}
.line{fill:none;stroke-width:1.7}
.line.thin{stroke-width:.9}
.line.dashed{stroke-dasharray:6 4}
.band{fill:currentColor;stroke-width:.7}
.mark{fill:currentColor}
.mark.open{fill:none;stroke:currentColor;stroke-width:1.5}
.ink{color:${SOFT}}
${SERIES.map((colour, i) => `.c${i}{color:${colour}}`).join('')}`;

export const STYLE = `
:root{color-scheme:light;--ink:${INK};--soft:${SOFT};--rule:#d5d9e0;--faint:${FAINT}}
*{box-sizing:border-box}
body{margin:0;background:#fff;color:var(--ink);font:15px/1.5 system-ui,-apple-system,"Segoe UI",Roboto,sans-serif;
-webkit-text-size-adjust:100%;overflow-wrap:break-word}
main{max-width:1040px;margin:0 auto;padding:44px 32px 56px}
h1{margin:2px 0 6px;font-size:28px;line-height:1.2;letter-spacing:-.01em}
h2{margin:0 0 6px;font-size:19px;line-height:1.3}
h3{margin:22px 0 0;font-size:15px}
h3 span{margin-left:4px;color:var(--soft);font-size:14px;font-weight:400}
.together{break-inside:avoid}
p{margin:0 0 12px;max-width:72ch}
.kind{margin:0;color:var(--soft);font-size:12px;font-weight:600;letter-spacing:.08em;text-transform:uppercase}
.lead,section>p{color:var(--soft)}
.lead{max-width:none;white-space:pre-line}
section{margin-top:32px;padding-top:22px;border-top:1px solid var(--rule)}
.facts{display:flex;flex-wrap:wrap;gap:12px 28px;margin:20px 0 0}
.facts div{min-width:0}
.facts dt{color:var(--soft);font-size:12.5px}
.facts dd{margin:0;font-size:17px;font-weight:600;font-variant-numeric:tabular-nums}
.verdict{max-width:none;margin:18px 0 0;padding:10px 14px;border-left:4px solid;border-radius:0 4px 4px 0}
.verdict.passed{color:#06603f;background:#e8f6ef}
.verdict.failed{color:#a31d12;background:#fdecea}
.grid{display:grid;gap:0 var(--gap);grid-template-columns:repeat(var(--columns),minmax(0,1fr));--gap:32px}
.grid.tiles{--gap:10px}
figure{margin:18px 0 0;min-width:0;break-inside:avoid}
figcaption{font-size:14px;font-weight:600}
figcaption span{color:var(--soft);font-weight:400}
.picture img{display:block;width:100%;height:auto;max-height:560px;object-fit:contain;object-position:left}
.picture figcaption{margin-top:4px;font-size:13px}
.tiles figure{margin-top:10px}
audio{display:block;width:100%;height:36px;margin-top:4px}
.scroll{margin:14px 0 0;overflow-x:auto;background:linear-gradient(#fff,#fff) right/14px 100% no-repeat local,
linear-gradient(270deg,#0003,#0000) right/12px 100% no-repeat scroll}
table{border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
caption{padding-bottom:2px;font-weight:600;text-align:left}
th,td{padding:5px 0 5px 26px;text-align:right;white-space:nowrap}
th:first-child,td:first-child{padding-left:0}
th{color:var(--soft);font-size:12.5px;font-weight:600;vertical-align:bottom;border-bottom:1px solid var(--soft);
white-space:normal}
td{border-bottom:1px solid var(--faint)}
th.l,td.l{text-align:left}
td .failure{color:#a31d12}
.bar{display:inline-block;width:90px;height:9px;margin-left:8px;background:var(--faint)}
.bar span{display:block;height:100%;background:${SERIES[0]}}
tr{break-inside:avoid}
.plot{container-type:inline-size}
.grid+p{margin-top:14px}
.area{padding:28px 16px 42px var(--left)}
.area>svg{display:block;width:100%;overflow:visible}
${PLOT_STYLE}
.line,.band{vector-effect:non-scaling-stroke}
.legend{display:flex;flex-wrap:wrap;gap:1px 18px;margin:4px 0 0;padding:0;list-style:none;font-size:12.5px}
.plot .legend{margin:2px 0 6px var(--left)}
.legend svg{margin-right:6px;overflow:visible;vertical-align:-1px}
.legend span+svg{margin-left:6px}
@container (max-width:440px){.spare{display:none}.plot .legend{margin-left:0}}
@media screen and (max-width:1000px){.grid .bar{width:40px}}
@media screen and (max-width:640px){
main{padding:24px 16px 36px}h1{font-size:21px}
.facts{gap:10px 24px}
.grid{grid-template-columns:repeat(var(--narrow),minmax(0,1fr))}
table{font-size:13px}th,td{padding-left:12px}
td.l>span{display:block;width:max-content;max-width:10.5em;white-space:normal}
.bar{display:none}}
@page{margin:14mm}
@media print{
body{font-size:13px;print-color-adjust:exact;-webkit-print-color-adjust:exact}
main{max-width:none;padding:0 12px 0 0}
section{margin-top:20px;padding-top:14px}
h2,section>p,caption{break-after:avoid}
p,.grid.tiles,.scroll:not(:has(tr:nth-child(20))){break-inside:avoid}
.grid{--gap:16px}
.grid:has(>.scroll+.scroll){display:block}
.bar{width:40px}
figcaption{font-size:12px}
.scroll{overflow:visible;background:none}
.grid>*{break-inside:avoid}
table{font-size:11.5px}th,td{padding:3px 0 3px 14px}td.l{white-space:normal}
.player{display:none}}
`;
