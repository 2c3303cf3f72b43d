--- Text as LaTeX, a character at a time. The code is ASCII, needs no package, and suits every engine and font encoding.
local escape = require "mpsched.util.escape"

local glyphs = {}

---@class mpsched.Glyph
---@field code string
---@field width number in ems of Computer Modern, rounded up

local WIDE = 0.78

---@type table<string, mpsched.Glyph>
local GLYPHS = {}

for width, characters in pairs {
  [0.28] = "il!',.:;[]",
  [0.34] = "fj- ",
  [0.4] = "rst()",
  [0.45] = "cezI",
  [0.5] = "0123456789ago*/?`$\\^_{|}~",
  [0.56] = 'bdhknpquvxyJS"',
  [WIDE] = "wABCDEFGHKLNOPQRTUVXYZ&+<=>@",
  [0.84] = "m#%",
  [1.03] = "MW",
} do
  for character in characters:gmatch "." do
    GLYPHS[character] = { code = character, width = width }
  end
end

--- Takes words such as `±pm`: a character, and what goes into the format for it.
---@param format string
---@param words string
---@param width? number
local function define(format, words, width)
  for character, name in words:gmatch("(" .. utf8.charpattern .. ")(%S*) ?") do
    local plain = GLYPHS[character] or GLYPHS[name]
    GLYPHS[character] = { code = format:format(name), width = width or plain and plain.width or WIDE }
  end
end

define("\\%s", "## %% && __")
-- At the start of a row, these would be taken for an argument of the \\ before it.
define("{%s}", "[[ ]] **")
define("\\%s{}", "^textasciicircum ~textasciitilde `` ıi ‘textquoteleft ’textquoteright")
define("\\%s{}", "“textquotedblleft ”textquotedblright –textendash ¡textexclamdown ¿textquestiondown", 0.5)
define("\\%s{}", "ßss æae œoe øo łl ØO ŁL")
define("\\%s{}", "ÆAE ŒOE —textemdash", 1.02)
define("\\%s{}", "…dots", 1.34)
define("\\texttt{\\char%s}", '"34')
define("$%s$", "<< >> || −- °^\\circ ²^2 ³^3 οo")
define("$\\%s$", "$mathdollar \\backslash {{ }} †dagger ‡ddagger §mathsection ·cdot •bullet")
define("$\\%s$", "±pm ×times ÷div ≤leq ≥geq ≠neq ≈approx µmu")
define("$\\%s$", "∞infty →rightarrow ←leftarrow", 1)
define(
  "$\\%s$",
  "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho"
)
define("$\\%s$", "ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega")
define("$\\%s$", "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega", 0.84)
define("%s", "ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX \u{A0}~")

--- LaTeX's default encoding lacks these, and T1 is always at hand.
local IN_T1 = "{\\fontencoding{T1}\\selectfont%s}"
define(IN_T1:format "\\%s", "ðdh ÐDH đdj ĐDJ þth ÞTH «guillemotleft »guillemotright „quotedblbase")

--- For each accent, its letters and the letters that they are made from.
for accent, letters in pairs {
  ["`"] = "àa èe ìi òo ùu ÀA ÈE ÌI ÒO ÙU",
  ["'"] = "áa ćc ée íi ĺl ńn óo ŕr śs úu ýy źz ÁA ĆC ÉE ÍI ĹL ŃN ÓO ŔR ŚS ÚU ÝY ŹZ",
  ["^"] = "âa êe îi ôo ûu ŵw ŷy ÂA ÊE ÎI ÔO ÛU ŴW ŶY",
  ['"'] = "äa ëe ïi öo üu ÿy ÄA ËE ÏI ÖO ÜU ŸY",
  ["~"] = "ãa ñn õo ÃA ÑN ÕO",
  ["="] = "āa ēe īi ōo ūu ĀA ĒE ĪI ŌO ŪU",
  ["."] = "ċc ėe ġg żz ĊC ĖE ĠG İI ŻZ",
  c = "çc ķk ļl ņn şs ţt ÇC ĶK ĻL ŅN ŞS ŢT",
  H = "őo űu ŐO ŰU",
  k = "ąa ęe įi ųu ĄA ĘE ĮI ŲU",
  r = "åa ůu ÅA ŮU",
  textcommabelow = "șs țt ȘS ȚT",
  u = "ăa ğg ŭu ĂA ĞG ŬU",
  v = "čc ďd ěe ľl ňn řr šs ťt žz ČC ĎD ĚE ĽL ŇN ŘR ŠS ŤT ŽZ",
} do
  for character, letter in letters:gmatch "([\x80-\xFF]+)(.)" do
    local code = ("\\%s{%s}"):format(accent, letter == "i" and accent ~= "k" and "\\i" or letter)
    GLYPHS[character] = { code = accent == "k" and IN_T1:format(code) or code, width = GLYPHS[letter].width }
  end
end

--- No font is sure to have any other character, so its number stands for it.
---@param character string
---@return mpsched.Glyph
local function numbered(character)
  local list = glyphs.of(("[U+%04X]"):format(utf8.codepoint(character)))
  return { code = glyphs.code(list), width = glyphs.width(list) }
end

--- Any bytes. A run of blanks and line ends is one space.
---@param text string
---@return mpsched.Glyph[]
function glyphs.of(text)
  local list = {}
  for character in escape.utf8(text):gsub("[\t\n\r ]+", " "):gmatch(utf8.charpattern) do
    list[#list + 1] = GLYPHS[character] or numbered(character)
  end
  return list
end

---@param list mpsched.Glyph[]
---@return number
function glyphs.width(list)
  local width = 0
  for _, glyph in ipairs(list) do
    width = width + glyph.width
  end
  return width
end

--- Two of these in a row would become one sign.
local JOINING = { ["-"] = true, [","] = true, ["'"] = true }

---@param list mpsched.Glyph[]
---@return string
function glyphs.code(list)
  local parts = {}
  for i, glyph in ipairs(list) do
    local joins = JOINING[glyph.code] and list[i + 1] == glyph
    parts[i] = joins and glyph.code .. "\\kern0pt" or glyph.code
  end
  return table.concat(parts)
end

return glyphs
