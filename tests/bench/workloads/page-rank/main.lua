-- A graph as arrays of arrays: PageRank on 2,000 pages, each with 8 links to it.
local size = 4000
local count = 2000

local function skip(page, steps)
  for _ = 1, steps do page = page + 1 == count and 0 or page + 1 end
  return page
end

local pages, ranks, first = {}, {}, 0
for p = 0, count - 1 do
  local links, page = {}, first
  for i = 0, 7 do
    links[i + 1], page = page, skip(page, 37 * i + 11)
  end
  pages[p], ranks[p], first = links, 1, skip(first, 15)
end

local function spread(old)
  local out = {}
  for page = 0, count - 1 do
    local sources, total = pages[page], 0
    for i = 1, #sources do total = total + old[sources[i]] / 8 end
    out[page] = 0.15 * page + 0.85 * total
  end
  return out
end

for _ = 1, size do ranks = spread(ranks) end
print(string.format("%.0f", (ranks[7] + ranks[1234]) * 1000000))
