"""The style sheets. SHARED also goes into notebooks, so it is scoped and takes their colours."""

SHARED = """
.senproof{--rule:#8892a055;--tint:#8892a018;line-height:1.5;overflow-wrap:anywhere}
.senproof math{font-family:"STIX Two Math","Cambria Math","Latin Modern Math",math;
 font-size:1.08em;math-style:normal;white-space:nowrap}
.senproof mi,.senproof mn,.senproof mtext{
 font-family:"STIX Two Text",Cambria,"Times New Roman","Liberation Serif",serif;font-size:1.06em}
.senproof mi{text-transform:none;font-style:italic;padding-right:.05em}
.senproof .formula{overflow-x:auto;overflow-y:hidden;padding:.2em 0 .3em;line-height:1.75}
.senproof .group{display:inline-block;box-sizing:border-box;max-width:100%;
 padding-left:1em;text-indent:-1em;vertical-align:baseline;baseline-source:first}
.senproof .group>.group:first-child{width:max-content;max-width:calc(100% + 1em)}
.senproof .cases{display:inline-grid;grid-template-columns:auto auto;gap:0 1.2em;text-indent:0;
 align-items:baseline;vertical-align:middle;margin:.2em .1em;padding:0 .2em 0 1em;position:relative}
.senproof .cases::before{content:"";position:absolute;inset:0 auto 0 .1em;width:10px;
 background:currentColor;clip-path:polygon(10px 0,6px 2px,4px 6px,4px calc(50% - 5px),0 50%,
 4px calc(50% + 5px),4px calc(100% - 6px),6px calc(100% - 2px),10px 100%,5.4px calc(100% - 6px),
 5.4px calc(50% + 4px),2px 50%,5.4px calc(50% - 4px),5.4px 6px)}
.senproof .facts{display:flex;flex-wrap:wrap;column-gap:1.5em}
.senproof .facts>div{display:grid;grid-template-columns:2.6em minmax(0,1fr);flex:0 0 100%;
 max-width:100%}
.senproof .facts>.short{flex:0 1 auto;min-width:11em}
.senproof .where{opacity:.75;font-size:.9em;margin-right:.5em}
.senproof .rows{display:grid;grid-template-columns:fit-content(38%) minmax(0,1fr);gap:.1em 1.1em;
 margin:.4em 0}
.senproof .key{opacity:.8;font-size:.88em;padding-top:.55em}
.senproof .rows.prose .key{padding-top:.1em}
.senproof .rows.prose{row-gap:.4em}
.senproof .claim{background:var(--tint);border-radius:6px;padding:.5em 1em;margin:.4em 0}
.senproof .note{opacity:.78;font-size:.92em;margin:.4em 0}
.senproof .lead{font-weight:600;margin:.9em 0 .1em}
.senproof .badge{font:600 .72rem/1 system-ui,sans-serif;letter-spacing:.05em;white-space:nowrap;
 text-transform:uppercase;padding:.3em .6em;border-radius:4px;vertical-align:.15em;
 color:#fff;background:#5d6775}
.senproof .badge.proved{background:#1a7a45}
.senproof .badge.checked{background:#0d7377}
.senproof .badge.refuted{background:#bd2c2c}
.senproof .badge.vacuous{background:#7a4bb5}
.senproof .badge.assumed{background:#9a6200}
.senproof .badge.computed{background:#2463ad}
.senproof .values{font-family:ui-monospace,Menlo,Consolas,monospace;font-size:.88em;
 background:var(--tint);border-radius:6px;padding:.6em 1em;margin:.4em 0}
.senproof .values div{padding-left:2em;text-indent:-2em}
.senproof figure{margin:1em 0;text-align:center}
.senproof figcaption{opacity:.78;font-size:.92em}
.senproof .scroll{overflow-x:auto}
.senproof .scroll svg{color:inherit;max-width:100%;height:auto}
.senproof .paper{fill:none}
"""

PAGE = """
:root{color-scheme:light dark;--ink:#1c2430;--ground:#fff;--link:#1d5fb0}
@media(prefers-color-scheme:dark){:root{--ink:#dfe4ea;--ground:#14181d;--link:#7db4f5}}
body{margin:0;color:var(--ink);background:var(--ground);font:16px system-ui,sans-serif}
main{max-width:64rem;margin:auto;padding:1.2rem 1.2rem 4rem}
a{color:var(--link);text-decoration:none}
a:hover{text-decoration:underline}
h1{font-size:1.6rem;line-height:1.25;margin:1rem 0 .6rem}
h2{font-size:1.2rem;margin:2.2rem 0 .6rem;padding-bottom:.25rem;border-bottom:1px solid var(--rule)}
h3{font-size:1rem;margin:1.3rem 0 .3rem}
nav{display:flex;flex-wrap:wrap;gap:.2rem 1.1rem;font-size:.92rem}
.senproof footer.note{margin-top:3rem}
code,pre{font-family:ui-monospace,Menlo,Consolas,monospace;font-size:.86em}
pre{white-space:pre-wrap;background:var(--tint);border-radius:6px;padding:.6em 1em;margin:.3em 0;
 max-height:24em;overflow:auto}
table{border-collapse:collapse;width:100%;font-size:.94rem;overflow-wrap:break-word}
th,td{text-align:left;vertical-align:baseline;padding:.35rem .9rem .35rem 0;
 border-bottom:1px solid var(--rule)}
[id^=statements] td:nth-child(n+3){white-space:nowrap}
.senproof .badge.passed,.senproof .badge.failed,.senproof .badge.open{background:none;color:inherit;
 box-shadow:inset 0 0 0 2px #8892a0}
.senproof .badge.passed{box-shadow:inset 0 0 0 2px #2a9d5c}
.senproof .badge.failed{background:#bd2c2c;color:#fff;box-shadow:none}
th{font-size:.82rem;opacity:.78}
li{margin:.3rem 0}
summary{cursor:pointer}
.part{border-bottom:1px solid var(--rule);padding:.4rem 0}
.step{border-top:1px solid var(--tint);padding:.2rem .4rem}
.step>summary{display:grid;grid-template-columns:3.6rem 12rem minmax(0,1fr);gap:0 .6rem}
.step>summary:hover{background:var(--tint)}
.number,.why{font-size:.85rem;padding-top:.5em}
.number::before{content:"▸ ";opacity:.55}
.step[open] .number::before{content:"▾ "}
.detail{margin:.2rem 0 .6rem 4.2rem;padding-left:1rem;border-left:2px solid var(--rule);
 font-size:.92rem}
.detail p{margin:.25rem 0}
.step:target,.step:has(>:target),.key:has(>:target){background:#e8a02030}
[id]{scroll-margin-top:3rem}
.graph{font-size:13px}
.graph text{fill:var(--ink)}
.graph rect{fill:var(--ground);stroke:#8892a0}
.graph .axiom rect{fill:#e8a02038}
.graph path{fill:none;stroke:#8892a0;stroke-opacity:.28}
.graph .lemma>path{stroke:var(--link);stroke-opacity:.75;stroke-width:1.3}
.graph g:hover>path,.graph g:focus-within>path{stroke:#e07b00;stroke-opacity:1;stroke-width:2}
@media(max-width:44rem){
 .step>summary{grid-template-columns:3.6rem minmax(0,1fr)}
 .step>summary>div{grid-column:1/3}
 .detail{margin-left:0}
}
"""

TREE = """
.tree,.tree ul{list-style:none;margin:0;padding:0}
.tree{overflow:auto hidden;white-space:nowrap;font-size:.92rem;margin-bottom:.8rem}
.tree ul{margin-left:24px}
.tree li{margin:0;line-height:26px}
.tree ul>li{position:relative;padding-left:10px;border-left:1px solid #8892a0}
.tree ul>li:last-child{border-color:transparent}
.tree ul>li::before{content:"";position:absolute;left:-1px;width:12px;height:13px;
 border:solid #8892a0;border-width:0 0 1px 1px}
.tree summary{list-style:none}
.tree summary::before,.tree .end::before{content:"";display:inline-block;width:14px;opacity:.6}
.tree summary::before{content:"▸"}
.tree [open]>summary::before{content:"▾"}
.tree summary:hover{background:var(--tint)}
.tree i{display:inline-block;width:20px;height:20px;vertical-align:-4px;margin-right:6px}
.tree small{opacity:.72;margin-left:.6em}
.symbols{position:absolute}
.tree :target,.tree .marked{background:#e8a02040}
.curve{max-width:100%;height:auto;font-size:12px}
.curve text{fill:currentColor}
.curve line{stroke:var(--rule)}
.curve polyline{fill:none;stroke:var(--link);stroke-width:2}
.curve polyline.low{stroke-dasharray:5 4}
.curve circle{fill:var(--link)}
.senproof svg.bar{display:inline-block;width:9rem;height:.7em;margin-right:.6em;
 background:var(--tint)}
#sequences>details{margin-bottom:.8rem}
#sequences>details>summary{font-weight:600}
.bar rect{fill:var(--link)}
.senproof .diagram svg{max-width:none}
.figures td{white-space:nowrap;font-variant-numeric:tabular-nums}
.figures td:first-child{white-space:normal}
"""
