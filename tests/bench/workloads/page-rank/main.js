// A graph as arrays of arrays: PageRank on 2,000 pages, each with 8 links to it.
const size = 4000;
const count = 2000;

function skip(page, steps) {
  for (; steps > 0; steps--) page = page + 1 === count ? 0 : page + 1;
  return page;
}

const pages = [];
for (let first = 0; pages.length < count; first = skip(first, 15)) {
  const links = [];
  for (let page = first, i = 0; i < 8; page = skip(page, 37 * i + 11), i++) links.push(page);
  pages.push(links);
}

function spread(ranks) {
  const out = [];
  for (let page = 0; page < count; page++) {
    const sources = pages[page];
    let total = 0;
    for (let i = 0; i < sources.length; i++) total += ranks[sources[i]] / 8;
    out.push(0.15 * page + 0.85 * total);
  }
  return out;
}

let ranks = new Array(count).fill(1);
for (let round = 0; round < size; round++) ranks = spread(ranks);
console.log(((ranks[7] + ranks[1234]) * 1000000).toFixed(0));
