-- Edits main.asm as a person would, and writes what Neovim shows to seen.json.
local function diagnostics()
  return vim.tbl_map(function(found)
    return { found.lnum, vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) }
  end, vim.diagnostic.get(0))
end

local function marks()
  local texts = {}
  for name, namespace in pairs(vim.api.nvim_get_namespaces()) do
    if vim.startswith(name, "isocycle ") then
      for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })) do
        table.insert(texts, mark[2] .. mark[4].virt_text[1][1])
      end
    end
  end
  table.sort(texts, function(a, b)
    local first, second = tonumber(a:match("%d+")), tonumber(b:match("%d+"))
    return first < second or (first == second and a < b)
  end)
  return texts
end

local function await(what, happened)
  assert(vim.wait(30000, happened, 5), "waited in vain for " .. what)
end

local function screenOnceItSays(word)
  await(word, function() return table.concat(marks(), "\n"):find(word, 1, true) ~= nil end)
  return { diagnostics = diagnostics(), marks = marks() }
end

local function session()
  package.path = vim.env.SETUP .. "/?.lua;" .. package.path
  require("isocycle").setup({ path = vim.env.ISOCYCLE })
  vim.cmd("edit main.asm")
  local seen = { violated = screenOnceItSays("violated") }

  vim.cmd("normal! G$")
  vim.lsp.buf.definition()
  await("a jump", function() return vim.fn.line(".") < vim.fn.line("$") end)
  seen.definition = vim.fn.getline(".")

  vim.cmd("normal! GAS")
  seen.misspelt = screenOnceItSays("not checked")
  vim.cmd("normal! G$x")
  screenOnceItSays("violated")

  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.fn.search("cycles ==", "w")
  vim.lsp.buf.code_action()
  seen.fixed = screenOnceItSays("proved")
  vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
end

local succeeded, failure = pcall(session)
if not succeeded then io.stderr:write(failure, "\n") end
vim.cmd(succeeded and "qall!" or "cquit")
