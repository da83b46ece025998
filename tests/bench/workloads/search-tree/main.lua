-- A persistent AVL tree of tables: each insertion copies the path to its key.
local size = 40

local empty = { height = 0 }

local function node(left, key, right)
  return { height = math.max(left.height, right.height) + 1, left = left, key = key, right = right }
end

local function rotate_left(left, key, right) return node(node(left, key, right.left), right.key, right.right) end
local function rotate_right(left, key, right) return node(left.left, left.key, node(left.right, key, right)) end
local function lean(tree) return tree.left.height - tree.right.height end

local function balance(left, key, right)
  local difference = left.height - right.height
  if difference > 1 then
    return rotate_right(lean(left) < 0 and rotate_left(left.left, left.key, left.right) or left, key, right)
  elseif difference < -1 then
    return rotate_left(left, key, lean(right) > 0 and rotate_right(right.left, right.key, right.right) or right)
  end
  return node(left, key, right)
end

local function insert(tree, key)
  if tree.height == 0 then return node(empty, key, empty) end
  if key < tree.key then return balance(insert(tree.left, key), tree.key, tree.right) end
  if key > tree.key then return balance(tree.left, tree.key, insert(tree.right, key)) end
  return tree
end

local function has(tree, key)
  while tree.height ~= 0 do
    if key == tree.key then return true end
    tree = key < tree.key and tree.left or tree.right
  end
  return false
end

local checksum = 1
for round = 0, size - 1 do
  local tree, seed = empty, checksum + round
  for _ = 1, 20000 do
    tree = insert(tree, seed % 50000)
    seed = (seed * 1103 + 12345) % 1000003
  end
  local found = tree.height
  for key = 0, 49999 do
    if has(tree, key) then found = found + 1 end
  end
  checksum = (checksum * 31 + found) % 1000003
end
print(checksum)
