--- Runs the sh and lua blocks of README.md and docs/*.md: each page's in order, in a folder of its own.
--- One page: scripts/test spec/docs_spec.lua --filter=NAME.md
---
--- A Lua block whose first line is `-- some/path.lua` is written to that file, and not run.
--- A text or json block shows what the block before it prints, on standard output and standard error together.
--- It is left alone, as a drawing, if it is the first block under its heading. So is a block with no language.
--- Before a block, `<!-- not run: why -->` skips it, and `<!-- varies: 0.34 90,172 -->` names the numbers and words in
--- it that differ from run to run.
local support = require "spec.support"

local function blocks_of(page, text)
  local blocks, open, remark, first, number = {}, nil, "", true, 0
  for line in text:gmatch "([^\n]*)\n" do
    number = number + 1
    local indent, language = line:match "^(%s*)```(%w*)"
    if open and language == "" then
      if not remark:find "^not run: ." then blocks[#blocks + 1] = open end
      open, remark = nil, ""
    elseif open then
      open.text = open.text .. line:sub(open.indent + 1) .. "\n"
    elseif language then
      open = { language = language, indent = #indent, place = ("%s:%d"):format(page, number), text = "" }
      open.varies, open.first, first = remark:match "^varies: (.*)", first, false
    elseif line:find "%S" then
      remark = line:match "^%s*<!%-%- (.*) %-%->" or ""
      first = first or line:find "^#" ~= nil
    end
  end
  assert(not open, page .. " has a block that is never closed")
  return blocks
end

local NUMBER = "%d[%d,]*%.?%d*"

--- Whether a block shows this output. Where numbers vary, so may the width of the columns.
local function shows(block, printed)
  if not block.varies then return block.text == printed end
  local varies = {}
  for number in block.varies:gmatch "%S+" do
    assert(block.text:find(number, 1, true), ("%s does not hold %s"):format(block.place, number))
    varies[number] = true
  end
  local parts, from = {}, 1
  local function literal(text) return (text:gsub("%p", "%%%0"):gsub(" +", " +")) end
  for first, number in block.text:gmatch("()(" .. NUMBER .. ")") do
    number = number:gsub(",$", "")
    if varies[number] then
      parts[#parts + 1] = literal(block.text:sub(from, first - 1)) .. "%d[%d,.e%-]*"
      from = first + #number
    end
  end
  local pattern = table.concat(parts) .. literal(block.text:sub(from))
  for word in block.varies:gmatch "%a+" do
    pattern = pattern:gsub("%f[%a]" .. word .. "%f[%A]", "[%%a_]+")
  end
  return printed:find("^" .. pattern .. "$") ~= nil
end

--- Runs a block, if it is one that runs, and returns what it printed.
local function run(block, folder)
  local path = block.language == "lua" and block.text:match "^%-%- (%S+%.lua)\n"
  local command = block.language == "sh" and block.text
  if block.language == "lua" then
    support.write(folder .. "/" .. (path or "example.lua"), block.text)
    command = not path and "mpsched run example.lua"
  end
  if not command then return nil end
  local outcome = support.shell("set -eo pipefail\nexec 2>&1\n" .. command, { cwd = folder })
  assert(outcome.status == 0, ("%s ends with status %d\n%s"):format(block.place, outcome.status, outcome.stdout))
  return outcome.stdout
end

local function try_page(page, text)
  local folder, printed = support.folder(), nil
  assert.equal(0, support.shell("cp -R examples scripts " .. support.quote(folder)).status)
  for _, block in ipairs(blocks_of(page, text)) do
    if (block.language == "text" or block.language == "json") and not block.first then
      assert(printed, block.place .. " shows output, but follows no example; give a drawing no language")
      assert(
        shows(block, printed),
        ("%s shows\n%sbut the example printed\n%s"):format(block.place, block.text, printed)
      )
    end
    printed = run(block, folder)
  end
end

local function prose_of(page) return (support.read(page):gsub("```.-```", "")) end

local function has_heading(page, anchor)
  for heading in ("\n" .. prose_of(page)):gmatch "\n#+ ([^\n]*)" do
    if heading:lower():gsub("[^%w _-]", ""):gsub(" ", "-") == anchor then return true end
  end
  return false
end

local pages = { "README.md" }
for _, name in ipairs(support.list("docs", "%.md$")) do
  pages[#pages + 1] = "docs/" .. name
end

describe("#docs", function()
  for _, page in ipairs(pages) do
    it(
      page .. " has examples that run, and that print what it shows",
      function() try_page(page, support.read(page)) end
    )

    it(page .. " links to files and headings that exist", function()
      for file, anchor in prose_of(page):gsub("`.-`", ""):gmatch "%]%(([^)#:]*)#?([^):]*)%)" do
        local target = file == "" and page or (page:match "^.*/" or "") .. file
        assert.is_true(support.exists(target), target)
        assert.is_true(anchor == "" or has_heading(target, anchor), target .. "#" .. anchor)
      end
    end)
  end

  it("notices output that differs from a page's, apart from the numbers that vary", function()
    local function passes(remark, shown)
      local text = "```sh\necho 'cost 12 in  0.25 s'\n```\n%s\n```text\n%s\n```\n"
      return (pcall(try_page, "page", text:format(remark, shown)))
    end
    assert.is_true(passes("", "cost 12 in  0.25 s"))
    assert.is_false(passes("", "cost 12 in  0.5 s"))
    assert.is_true(passes("<!-- varies: 1,000.5 -->", "cost 12 in 1,000.5 s"))
    assert.is_false(passes("<!-- varies: 0.5 -->", "cost 13 in 0.5 s"))
    assert.is_false(passes("<!-- varies: 0.5 -->", "cost 12 in 0.5"))
  end)
end)
