-- Types into waving.md as a user would, and writes down what Neovim shows.

local seen = {}

local function await(what, condition)
  assert(vim.wait(120000, condition, 20), "no " .. what)
end

local function keys(text)
  vim.api.nvim_feedkeys(vim.keycode(text), "tx", false)
end

local function problems()
  return vim.tbl_map(function(found)
    return ("%d:%d %s"):format(found.lnum + 1, found.col + 1, found.code)
  end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }))
end

dofile(".nvim.lua")
vim.cmd("filetype on | edit literate/waving.md")
await("error", function() return #problems() > 0 end)
seen.problems = problems()

keys("/widht<CR>")
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action) return action.title:find("^Change spelling") end,
})
await("fix", function() return #problems() == 0 end)

keys("gg/this.width<CR>$Fw")
vim.lsp.buf.hover()
await("hover", function() return vim.b.lsp_floating_preview ~= nil end)
local card = vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview)
seen.hover = table.concat(vim.api.nvim_buf_get_lines(card, 0, -1, false), "\n")

local where = vim.lsp.util.make_position_params(0, "utf-16")
local client = vim.lsp.get_clients({ name = "literate" })[1]
local list = client:request_sync("textDocument/completion", where, 120000, 0)
seen.completions = vim.tbl_map(function(item) return item.label end, list.result.items)

vim.lsp.buf.rename("span")
await("rename", function() return vim.api.nvim_get_current_line():find("span") end)
vim.cmd("wall")

vim.lsp.buf.definition()
await("definition", function() return vim.fn.expand("%:t") == "flag.md" end)
seen.definition = vim.api.nvim_get_current_line()

client:stop()
io.stdout:write(vim.json.encode(seen))
