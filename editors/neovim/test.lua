-- Drives a headless Neovim with the set-up beside this file. `cargo xtask test-neovim` runs it,
-- and passes a folder with the Tree-sitter grammar.

vim.opt.runtimepath:append(arg[1])
dofile(vim.fs.joinpath(vim.fs.dirname(arg[0]), "fo.lua"))

local passed = 0

--- Waits until the text that `observe` returns contains `wanted`.
local function expect(what, wanted, observe)
  local seen
  local found = vim.wait(60000, function()
    seen = observe()
    return seen:find(wanted, 1, true) ~= nil
  end, 50)
  assert(found, ("%s: expected %q in %q"):format(what, wanted, seen))
  passed = passed + 1
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

local folder = vim.fn.tempname()
local path, importer = vim.fs.joinpath(folder, "main.fo"), vim.fs.joinpath(folder, "uses", "user.fo")
vim.fn.mkdir(vim.fs.dirname(importer), "p")
vim.fn.writefile({ 'import "../main.fo"; solve small(0);' }, importer)
vim.fn.writefile({
  "solve exists z. x < z & y < z & z < 1;",
  "assert forall x: num. x != 7;",
  "solve ~(p & q);",
  "def small(x) := x < 1;",
}, path)
vim.cmd.edit(path)
local buffer, window = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_win()

expect("highlighting", 'capture = "type"', function()
  vim.treesitter.get_parser(buffer):parse()
  return vim.inspect(vim.treesitter.get_captures_at_pos(buffer, 1, 17))
end)

expect("diagnostic", "x = 7", function()
  return vim.inspect(vim.diagnostic.get(buffer, { lnum = 1, severity = vim.diagnostic.severity.ERROR }))
end)

expect("hint", "x < 1 & y < 1", function()
  return vim.inspect(vim.lsp.inlay_hint.get({ bufnr = buffer }))
end)

vim.api.nvim_win_set_cursor(window, { 1, 1 })
vim.lsp.buf.hover()
expect("hover", "x < 1 & y < 1", function()
  local float = vim.b[buffer].lsp_floating_preview
  return float and text_of(vim.api.nvim_win_get_buf(float)) or ""
end)

vim.api.nvim_win_set_cursor(window, { 3, 6 })
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.title:find("negation normal form") ~= nil
  end,
})
expect("code action", "solve ~p | ~q;", function()
  return text_of(buffer)
end)

vim.api.nvim_win_set_cursor(window, { 4, 5 })
vim.lsp.buf.rename("low")
expect("rename in a subfolder", "solve low(0);", function()
  return text_of(vim.fn.bufadd(importer))
end)

io.stdout:write(("neovim: %d passed, 0 failed\n"):format(passed))
