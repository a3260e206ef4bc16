"""The style sheets. SHARED also goes into notebooks, so it is scoped and takes their colours."""

SHARED = """
.senproof{--hang:1em;--rule:#8892a055;--tint:#8892a018;line-height:1.5;overflow-wrap:anywhere}
.senproof math{font-family:"STIX Two Math","Cambria Math","Latin Modern Math",math;
 font-size:1.08em;math-style:normal;white-space:nowrap}
.senproof mi,.senproof mn,.senproof mtext{
 font-family:"STIX Two Text",Cambria,"Times New Roman","Liberation Serif",serif;font-size:1.06em}
.senproof mi{text-transform:none;font-style:italic;padding-right:.05em}
.senproof .formula{overflow-x:auto;overflow-y:hidden;padding:.2em 0 .3em;line-height:1.75}
.senproof .group{display:inline-block;box-sizing:border-box;max-width:100%;
 padding-left:var(--hang);text-indent:calc(-1*var(--hang));vertical-align:baseline;baseline-source:first}
.senproof .group>.group:first-child{width:max-content;max-width:calc(100% + var(--hang))}
.senproof .cases{display:inline-grid;grid-template-columns:auto auto;gap:0 1.2em;text-indent:0;
 align-items:baseline;vertical-align:middle;margin:.2em .1em;padding:0 .2em 0 1em;position:relative;
 box-sizing:border-box}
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
 color:#fff;--tone:#5d6775;background:var(--tone)}
.senproof .badge.proved,.senproof .badge.met{--tone:#1a7a45}
.senproof .badge.checked{--tone:#0d7377}
.senproof .badge.refuted,.senproof .badge.violated{--tone:#bd2c2c}
.senproof .badge.vacuous{--tone:#7a4bb5}
.senproof .badge.assumed{--tone:#9a6200}
.senproof .badge.computed{--tone:#2463ad}
.senproof .values{font-family:ui-monospace,Menlo,Consolas,monospace;font-size:.88em;
 background:var(--tint);border-radius:6px;padding:.6em 1em;margin:.4em 0}
.senproof .values div{padding-left:2em;text-indent:-2em}
.senproof figure{margin:1em 0;text-align:center}
.senproof figcaption{opacity:.78;font-size:.92em}
.senproof .scroll{overflow-x:auto}
.senproof .scroll>svg{color:inherit;max-width:100%;height:auto}
.senproof .n{white-space:nowrap}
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
td.long,.list td:nth-child(-n+2){overflow-wrap:anywhere}
td.long{min-width:9em}
.list td:first-child{width:24%}
.list td:nth-child(2){width:34%}
.list td:nth-child(n+3)>a,.list td:last-child{white-space:nowrap}
.list .badge{display:inline-block;white-space:normal}
[hidden]{display:none!important}
.unfold{margin-left:auto;cursor:pointer}
main:has(#unfold:checked) details::details-content{content-visibility:visible}
main:has(#unfold:checked) pre{max-height:none}
#key{font-size:.9rem;margin:.8rem 0}
#key>summary{font-weight:600}
.topics nav{margin:.5rem 0}
#filter{display:flex;flex-wrap:wrap;gap:.5rem;align-items:baseline;margin-top:1.2rem}
#filter>*{font:inherit;padding:.3em .4em;max-width:100%;box-sizing:border-box}
#words{flex:1 1 14rem;min-width:0}
.record{font-size:.9rem;border-bottom:1px solid var(--rule);padding-bottom:.4rem}
.senproof .record .rows{grid-template-columns:8.5em minmax(0,1fr);row-gap:.15em}
.record .rows div div{padding-left:1.5em;text-indent:-1.5em}
.printed,.signature{display:none}
@supports not selector(::details-content){.unfold{display:none}}
.senproof .badge.passed,.senproof .badge.failed,.senproof .badge.open{background:none;color:inherit;
 box-shadow:inset 0 0 0 2px #8892a0}
.senproof .badge.passed{box-shadow:inset 0 0 0 2px #2a9d5c}
.senproof .badge.failed{--tone:#bd2c2c;background:var(--tone);color:#fff;box-shadow:none}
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
"""

# What scrolls has a coloured shade on each side on which it goes on. A cover that scrolls along
# hides the shade at the ends.
_SCREEN = """
@media screen{
 .senproof .claim{--under:color-mix(in srgb,#8892a0 9.4%,var(--ground))}
 .senproof .formula,.senproof .scroll{--cover:var(--under,var(--ground));--shade:#e07b00a0;
  background:linear-gradient(var(--cover) 0 0) 0 0/16px 100% no-repeat local,
  linear-gradient(var(--cover) 0 0) 100% 0/16px 100% no-repeat local,
  linear-gradient(90deg,var(--shade),#0000) 1px 1px/13px calc(100% - 2px) no-repeat,
  linear-gradient(270deg,var(--shade),#0000) right 1px top 1px/13px calc(100% - 2px) no-repeat}
}
@media screen and (max-width:44rem){
 main{padding:.75rem .75rem 3rem}
 h1{font-size:1.3rem}
 .senproof{--hang:.4em}
 .senproof .formula{font-size:.88em}
 .senproof .claim{padding:.4em}
 .senproof .cases{grid-template-columns:minmax(0,auto);padding:0 0 0 .9em;max-width:100%}
 .senproof .cases>:nth-child(even){padding-left:1em}
 .senproof .rows,.senproof .record .rows{grid-template-columns:minmax(0,1fr)}
 .senproof .rows.prose{row-gap:0}
 .senproof .rows.prose .key{padding-top:.5em}
 .senproof .facts>div{grid-template-columns:2.1em minmax(0,1fr)}
 ol,ul{padding-left:1.5em}
 .step>summary{grid-template-columns:3.6rem minmax(0,1fr)}
 .step>summary>div{grid-column:1/3}
 .detail{margin-left:0;padding-left:.5rem}
}
@media screen and (max-width:60rem){
 .list :is(table,tbody){display:block}
 .list thead{display:none}
 .list tr{display:flex;flex-wrap:wrap;align-items:baseline;gap:.1rem .7rem;padding:.4rem 0;
  border-bottom:1px solid var(--rule)}
 .list tr>td:nth-child(n){width:auto;padding:0;border:0}
 .list td:nth-child(2){flex-basis:100%}
}
"""

# Browsers leave backgrounds out of a print unless told, and make white text grey.
_PRINT = """
@page{margin:15mm;@bottom-right{content:counter(page) " of " counter(pages);font:8pt sans-serif}}
@media print{
 :root{color-scheme:light;--ink:#000;--ground:#fff;--link:#000;font-size:9.5pt;
  -webkit-print-color-adjust:exact;print-color-adjust:exact}
 body{font-size:1rem}
 main{max-width:none;padding:0}
 nav,#filter>:not(#count),.list :is(td,th):last-child{display:none}
 .senproof{--hang:.6em}
 .senproof :is(.note,.key,.where,figcaption,th,small){opacity:1}
 .senproof .badge.badge.badge{display:inline-block;color:var(--tone);background:none;
  box-shadow:none;border:1.5px solid}
 .senproof .badge.passed{--tone:#1a7a45}
 details:not(.step)::details-content{content-visibility:visible}
 summary{list-style:none}
 .number::before,.step[open] .number::before{content:none}
 .step>summary{grid-template-columns:2.2rem 9rem minmax(0,1fr)}
 .senproof :is(.formula,.scroll),pre{overflow:visible;max-height:none}
 .senproof .scroll>svg{min-width:0!important;max-width:100%!important}
 .senproof figure>.scroll:not(.diagram)>svg,.senproof .scroll>.graph{max-height:230mm}
 table{font-size:.9rem}
 h2{margin-top:1.4rem}
 h1,h2,h3,.lead{break-after:avoid}
 tr,figure,.step>summary,.signature,.record{break-inside:avoid}
 .printed{display:block}
 .signature{display:flex;gap:2rem;margin-top:4rem}
 .signature div{flex:1;border-top:1px solid}
 @supports not selector(::details-content){
  details:not([open],.step)>summary::after{content:" (folded: open it, and print again)"}
 }
}
"""

# A table that needs more than so many characters is stacked: on a phone, in a window, anywhere.
TABLE_WIDTHS = {"w1": 32, "w2": 66, "w3": 94}
_STACKED = """
@media MEDIA{
 .W :is(table,tbody){display:block}
 .W thead{display:none}
 .W tr{display:flex;flex-wrap:wrap;gap:.2rem 1.1rem;padding:.45rem 0;
  border-bottom:1px solid var(--rule)}
 .W td{padding:0;border:0;min-width:0;max-width:100%}
 .W td:empty{display:none}
 .W td::before{content:attr(data-label);display:block;font-size:.75rem;opacity:.78}
}"""
_MEDIA = ("screen and (max-width:44rem)", "screen and (max-width:66rem)", "all")

PAGE += _SCREEN + _PRINT
PAGE += "".join(
    _STACKED.replace("MEDIA", media).replace(".W", f".{name}")
    for name, media in zip(TABLE_WIDTHS, _MEDIA, strict=True)
)

TREE = """
.tree,.tree ul{list-style:none;margin:0;padding:0}
.tree{overflow:clip;font-size:.92rem;margin-bottom:.8rem}
.tree ul{margin-left:24px}
.tree li{margin:0;line-height:26px}
.tree ul>li{position:relative;padding-left:10px;border-left:1px solid #8892a0}
.tree ul>li:last-child{border-color:transparent}
.tree ul>li::before{content:"";position:absolute;left:-1px;width:12px;height:13px;
 border:solid #8892a0;border-width:0 0 1px 1px}
.tree summary{list-style:none}
.tree summary,.tree .end{display:block;padding-left:40px;text-indent:-40px}
.tree summary>*,.tree .end>*,.tree summary::before{text-indent:0}
.tree summary::before,.tree .end::before{content:"";display:inline-block;width:14px;opacity:.6}
.tree summary::before{content:"▸"}
.tree [open]>summary::before,main:has(#unfold:checked) .tree summary::before{content:"▾"}
.tree summary:hover{background:var(--tint)}
.tree i{display:inline-block;width:20px;height:20px;vertical-align:-4px;margin-right:6px}
.tree small{display:inline-block;opacity:.72;margin-left:.3em}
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
.figures td{font-variant-numeric:tabular-nums}
.figures td:has(>.bar){white-space:nowrap}
.figures :target{background:#e8a02040}
@media screen and (max-width:44rem){
 .tree ul{margin-left:3px}
 .tree ul>li{padding-left:6px}
 .tree ul>li::before{width:7px}
 .senproof .diagram svg{max-width:100%}
 .curve{font-size:21px}
 .bar{width:4rem}
}
@media print{
 .tree ul{margin-left:12px}
 .tree summary::before{visibility:hidden}
 .bar{width:4rem}
}
"""
