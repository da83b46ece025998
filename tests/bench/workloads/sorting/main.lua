-- Sorting into new arrays: merge sort by a comparison that is passed in, and quicksort by filtering.
local size = 200

local function random(seed, n)
  local out = {}
  for i = 1, n do
    out[i] = seed
    seed = (seed * 1103 + 12345) % 1000003
  end
  return out
end

local function slice(xs, from, to)
  local out = {}
  for i = from, to do out[i - from + 1] = xs[i] end
  return out
end

local function merge_sort(xs, less)
  if #xs < 2 then return xs end
  local half = math.floor(#xs / 2)
  local a, b = merge_sort(slice(xs, 1, half), less), merge_sort(slice(xs, half + 1, #xs), less)
  local out, i, j, na, nb = {}, 1, 1, #a, #b
  for k = 1, na + nb do
    if i > na or (j <= nb and less(b[j], a[i])) then
      out[k], j = b[j], j + 1
    else
      out[k], i = a[i], i + 1
    end
  end
  return out
end

local function quicksort(xs, out)
  if #xs == 0 then return out end
  local low, high, lows, highs, pivot = {}, {}, 0, 0, xs[1]
  for i = 2, #xs do
    local x = xs[i]
    if x < pivot then
      lows = lows + 1
      low[lows] = x
    else
      highs = highs + 1
      high[highs] = x
    end
  end
  quicksort(low, out)
  out[#out + 1] = pivot
  return quicksort(high, out)
end

local function digest(xs, checksum)
  for i = 1, #xs do checksum = (checksum * 31 + xs[i]) % 1000003 end
  return checksum
end

local function greater(a, b) return a > b end

local checksum = 1
for round = 0, size - 1 do
  local xs = random(checksum + round, 5000)
  checksum = digest(quicksort(xs, {}), digest(merge_sort(xs, greater), checksum))
end
print(checksum)
