-- isocycle in Neovim 0.7 and later. Put this file in ~/.config/nvim/lua/ and call
--   require("isocycle").setup()
-- or, with the defaults spelled out,
--   require("isocycle").setup({ path = "isocycle", settings = { inlayHints = "key" } })
local M = {}

local attached = {} -- a set of buffers

-- Draws what a request returns at the ends of its lines. Neovim's own hints need 0.10, and its own lenses are
-- switched on differently from one version to the next.
local function annotate(buffer, method, highlight, describe)
  local marks = vim.api.nvim_create_namespace("isocycle " .. method)
  local whole = { start = { line = 0, character = 0 },
                  ["end"] = { line = vim.api.nvim_buf_line_count(buffer), character = 0 } }
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, range = whole }
  vim.lsp.buf_request(buffer, method, params, function(_, items)
    if not items or not vim.api.nvim_buf_is_loaded(buffer) then return end
    vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
    for _, item in ipairs(items) do
      local line, text = describe(item)
      if line < vim.api.nvim_buf_line_count(buffer) then
        vim.api.nvim_buf_set_extmark(buffer, marks, line, 0, { virt_text = { { " " .. text, highlight } } })
      end
    end
  end)
end

local function redraw()
  for buffer in pairs(attached) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      annotate(buffer, "textDocument/inlayHint", "NonText", function(hint) return hint.position.line, hint.label end)
      annotate(buffer, "textDocument/codeLens", "Comment", function(lens)
        return lens.range.start.line, lens.command.title
      end)
    end
  end
  return vim.NIL
end

function M.setup(options)
  options = options or {}
  local config = {
    name = "isocycle",
    cmd = { options.path or "isocycle", "lsp" },
    root_dir = vim.fn.getcwd(),
    init_options = options.settings,
    flags = { debounce_text_changes = 20 },
    capabilities = vim.tbl_deep_extend("force", vim.lsp.protocol.make_client_capabilities(),
      { workspace = { inlayHint = { refreshSupport = true }, codeLens = { refreshSupport = false } } }),
    handlers = { ["workspace/inlayHint/refresh"] = redraw },
    on_attach = function(_, buffer)
      attached[buffer] = true
      vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
      vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
    end,
  }
  local client
  vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
    group = vim.api.nvim_create_augroup("isocycle", {}),
    pattern = { "*.asm", "*.ASM", "*.inc", "*.INC", "*.a11", "*.timing" },
    callback = function(event)
      if vim.lsp.start then
        vim.lsp.start(config, { bufnr = event.buf })
      else
        client = client or vim.lsp.start_client(config)
        if client then vim.lsp.buf_attach_client(event.buf, client) end
      end
    end,
  })
end

return M
