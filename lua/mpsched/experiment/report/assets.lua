--- A report's tables and figures: each goes on the page, and into a file of its own for a paper.
local files = require "mpsched.util.files"
local latex = require "mpsched.util.latex"
local page = require "mpsched.chart.page"

local assets = {}

--- A table for people.
---@class mpsched.Sheet: mpsched.LatexTable
---@field name string of its file

--- Lists the files that the last report wrote, so that the next can remove those that it has no more, and no others.
local WRITTEN = "/.report-files"

---@class mpsched.Assets
---@field folder string
---@field written table<string|integer, string|true> the paths in order, and as a set
local Assets = {}
Assets.__index = Assets

--- A report can be written again at any time, so its files need not outlive a power cut.
---@param path string within the folder
---@param content string|fun(file: file*)
---@return string path
function Assets:write(path, content)
  files.make_folder((self.folder .. "/" .. path):match "^(.*)/")
  files.replace(self.folder .. "/" .. path, content, true)
  self.written[#self.written + 1], self.written[path] = path, true
  return path
end

---@param sheet? mpsched.Sheet
---@return string html
function Assets:table(sheet)
  if not sheet then return "" end
  local path = self:write(("tables/%s.tex"):format(sheet.name), latex.table(sheet))
  local note = (sheet.note and sheet.note .. " " or "") .. "LaTeX: " .. path
  return page.table(sheet.header, sheet.rows, sheet.text_columns) .. page.element("p", note, "note")
end

---@param name string
---@param svg? string
---@param caption? string
---@return string? html
function Assets:figure(name, svg, caption)
  if not svg then return nil end
  local path = self:write(("figures/%s.svg"):format(name), svg)
  return page.figure(svg, (caption and caption .. " " or "") .. "SVG: " .. path)
end

--- Removes what an earlier report left.
function Assets:finish()
  for path in (files.read(self.folder .. WRITTEN) or "convergence.svg"):gmatch "[^\n]+" do
    local is_ours = path:find "^%l+/[%w-]+%.%l+$" or path:find "^%l+%.%l+$"
    if is_ours and not self.written[path] then os.remove(self.folder .. "/" .. path) end
  end
  files.replace(self.folder .. WRITTEN, table.concat(self.written, "\n") .. "\n", true)
end

---@param folder string
---@return mpsched.Assets
function assets.new(folder) return setmetatable({ folder = folder, written = {} }, Assets) end

return assets
