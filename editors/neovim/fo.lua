-- fo for Neovim 0.11 or later. Answers appear as inlay hints; `K` hovers, `gra` lists the code
-- actions, `grn` renames, and `:lua vim.lsp.codelens.run()` runs a lens, where a query has one.

vim.filetype.add({ extension = { fo = "fo" } })

vim.api.nvim_create_autocmd("FileType", {
  pattern = "fo",
  callback = function(event)
    -- Without the Tree-sitter grammar, the server's semantic tokens still colour the file.
    pcall(vim.treesitter.start, event.buf)
  end,
})

vim.lsp.config("fo", {
  cmd = { "fo", "lsp" },
  filetypes = { "fo" },
  root_markers = { ".git" },
  on_attach = function(_, buffer)
    vim.bo[buffer].commentstring = "// %s"
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    vim.api.nvim_create_autocmd({ "BufEnter", "CursorHold", "InsertLeave" }, {
      buffer = buffer,
      callback = function()
        vim.lsp.codelens.refresh({ bufnr = buffer })
      end,
    })
  end,
})
vim.lsp.enable("fo")
