-- Dijkstra's algorithm on a graph of arrays, with a leftist heap and a binary trie that are both persistent.
local size = 30
local count = 4096
local rshift = bit.rshift

local graph = {}
for v = 0, count - 1 do
  local edges = {}
  for i = 0, 5 do
    edges[i + 1] = { (v * (2 * i + 3) + i * i * 131 + 1) % count, (v * 7 + i * 13) % 29 + 1 }
  end
  graph[v] = edges
end

-- A heap is false or { rank, distance, vertex, left, right }.
local function rank(heap) return heap and heap[1] or 0 end

local function meld(a, b)
  if not a then return b end
  if not b then return a end
  if b[2] < a[2] then return meld(b, a) end
  local right = meld(a[5], b)
  if rank(a[4]) < rank(right) then return { rank(a[4]) + 1, a[2], a[3], right, a[4] } end
  return { rank(right) + 1, a[2], a[3], a[4], right }
end

-- A set is false or { holds zero, the halves of its even members, the halves of its odd ones }.
local function has(set, n)
  while set do
    if n == 0 then return set[1] end
    set, n = set[2 + n % 2], rshift(n, 1)
  end
  return false
end

local function add(set, n)
  if not set then return add({ false, false, false }, n) end
  if n == 0 then return { true, set[2], set[3] } end
  if n % 2 == 0 then return { set[1], add(set[2], rshift(n, 1)), set[3] } end
  return { set[1], set[2], add(set[3], rshift(n, 1)) }
end

local function search(start, total)
  local heap, done = { 1, 0, start, false, false }, false
  while heap do
    local distance, vertex = heap[2], heap[3]
    heap = meld(heap[4], heap[5])
    if not has(done, vertex) then
      for _, edge in ipairs(graph[vertex]) do
        if not has(done, edge[1]) then heap = meld(heap, { 1, distance + edge[2], edge[1], false, false }) end
      end
      done, total = add(done, vertex), total + distance
    end
  end
  return total
end

local checksum = 1
for round = 0, size - 1 do
  checksum = (checksum * 31 + search(checksum % count, round)) % 1000003
end
print(checksum)
