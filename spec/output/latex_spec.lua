local latex = require "mpsched.util.latex"
local support = require "spec.support"

local NAMES = {
  "[1] *starts",
  "*star",
  [[!"#$%&'()*+,-./:;<=>?@[\]^_`{|}~]],
  "a--b---c !` ?` << >> ,, ''",
  "^^M ^^5cend{document}",
  "\\input{/no/such/file}",
  "two\n\nlines\r\0\1\127",
  "bad \xFF\xC0\xED\xA0\x80",
  "Żółć ą Ñandú ș þ",
  "α=0.5 Ω ± − × … – ≤ ≥ µ ∞ †",
  "字 🙂",
  "",
  ("cooling=geometric:rate=0.99 "):rep(11),
  ("W"):rep(300),
  ("字"):rep(20000),
}

local function every_character()
  local rows = {}
  for _, range in ipairs { { 0, 0x21F }, { 0x390, 0x3CF }, { 0x2010, 0x202F }, { 0x2190, 0x226F } } do
    for first = range[1], range[2], 16 do
      local text = ""
      for code = first, first + 15 do
        text = text .. utf8.char(code)
      end
      rows[#rows + 1] = { text, { text = text, bold = true } }
    end
  end
  return { title = "All", header = { "plain", "bold" }, rows = rows, text_columns = 2 }
end

local function awkward()
  local rows = {}
  for i, name in ipairs(NAMES) do
    rows[i] = { name, "[-0.12, 1.30]", { text = "-7.5", bold = true }, "<0.001", rule = i % 4 == 0 }
  end
  local header = { NAMES[1], NAMES[3], NAMES[14], "p" }
  return { title = "a\n\\undefined\r\\undefined", note = NAMES[7], header = header, rows = rows }
end

local function numbers(rows, columns)
  local made = { title = "Numbers", header = { "instance" }, rows = {} }
  for row = 1, rows do
    made.rows[row] = { "row" .. row }
    for column = 1, columns do
      made.header[column + 1], made.rows[row][column + 1] = "v" .. column, ("%d.%02d"):format(row, column)
    end
  end
  return made
end

local function count(text, pattern) return select(2, text:gsub(pattern, "")) end

describe("LaTeX", function()
  it("keeps text as text", function()
    assert.equal([[50\% of a\_b \& \#1]], latex.text "50% of a_b & #1")
    assert.equal([[\.{Z}\'{o}\l{}\'{c} $\alpha$ {[}U+5B57{]}]], latex.text "Żółć\n\nα 字")
    assert.equal([[a-\kern0pt-b]], latex.text "a--b")
  end)

  it("has real minus signs in the columns of numbers alone", function()
    local rows = { { "-1", "[-0.12, -1e-05]", "3-4", "-" } }
    local text = latex.table { title = "t", header = { "a", "b", "c", "d" }, rows = rows }
    assert.truthy(text:find("\n-1 & {[}$-$0.12, $-$1e-05{]} & 3-4 & - \\\\\n", 1, true))
  end)

  it(
    "keeps ten short columns in one piece",
    function() assert.equal(1, count(latex.table(numbers(30, 10)), "\\toprule")) end
  )

  it("compiles, and puts every cell on a page, in a float and outside one", function()
    if support.sanitizer then return pending "the sanitizers have nothing to find in pdflatex" end
    if
      not (support.has "pdflatex" and support.has "pdftotext" and support.shell("kpsewhich booktabs.sty").status == 0)
    then
      return pending "pdflatex, booktabs or pdftotext is not installed"
    end
    local folder = support.folder {
      ["awkward.tex"] = latex.table(awkward()),
      ["all.tex"] = latex.table(every_character()),
      ["large.tex"] = latex.table(numbers(90, 30)),
      ["empty.tex"] = latex.table { title = "", header = { "" }, rows = {} },
      ["paper.tex"] = [[
        \documentclass{article}\usepackage{booktabs}\begin{document}
        \input{awkward}\input{all}\input{large}\input{empty}
        \begin{table}\centering\caption{Large}\input{large}\end{table}
        \end{document}]],
    }
    local line = "pdflatex -interaction=nonstopmode -halt-on-error paper.tex && pdftotext -layout paper.pdf"
    local run = support.shell(line, { cwd = folder })
    assert.equal(0, run.status, run.stdout)
    local log, text = support.read(folder .. "/paper.log"), support.read(folder .. "/paper.txt")
    for _, complaint in ipairs { "Overfull", "Float too large", "Missing character" } do
      assert.is_nil(log:find(complaint), complaint)
    end
    for _, shown in ipairs { "[1] *starts", "a--b---c", "\\input{/no/such/file}", "[U+5B57] [U+1F642]", "−7.5" } do
      assert.truthy(text:find(shown, 1, true), shown)
    end
    local seen = 0
    for row, cells in text:gmatch "row(%d+)([^\n]*)" do
      seen = seen + count(cells, " " .. row .. "%.%d%d")
    end
    assert.equal(2 * 90 * 30, seen)
  end)
end)
