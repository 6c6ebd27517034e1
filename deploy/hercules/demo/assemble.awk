# Turns a small System/370 program into the Hercules commands that put it in storage, so that the
# demonstration needs no cross assembler:    awk -f assemble.awk echo.asm
#
# The language is a corner of IBM's. Programs lie below 4096, where no base register is needed.
# Expressions add and subtract numbers, X'..', symbols and *. Lengths are always written out.
# C'..' gives ASCII-8, the code of a 2701's line, for capitals, digits and punctuation up to ?.

BEGIN {
    define("RR", "SSK 08 LTR 12 LR 18 SR 1B")
    define("RX", "STH 40 LA 41 STC 42 BAL 45 BCT 46 LH 48 SH 4B ST 50 L 58")
    define("BRANCH", "BO 471 BM 474 BNE 477 BNZ 477 BE 478 BZ 478 B 47F")
    define("RETURN", "BR 07F")
    define("SI", "TM 91 MVI 92 CLI 95 OI 96")
    define("S", "LPSW 8200 SIO 9C00 TIO 9D00 HIO 9E00 STCK B205 MSCH B232 SSCH B233 STSCH B234")
    define("SS", "MVC D2 XC D7")
    for (code = 32; code <= 90; code++)
        if (code != 33 && code != 34 && code != 64)
            ascii8[sprintf("%c", code)] = code + (code < 64 ? 32 : 96)
}

{ source[NR] = $0 }

END {
    for (pass = 1; pass <= 2; pass++) {
        here = 0
        for (line = 1; line <= NR; line++)
            if (source[line] !~ /^(\*| *$)/)
                statement(source[line])
    }
    for (here = 0; here < 4096; here++) {
        for (run = ""; here in storage && length(run) < 32; here++)
            run = run storage[here]
        if (run != "")
            printf "r %X=%s\n", here-- - length(run) / 2, run
    }
}

function define(form, pairs,    word, i) {
    for (i = split(pairs, word, " "); i > 0; i -= 2) {
        format[word[i - 1]] = form
        opcode[word[i - 1]] = word[i]
    }
}

function fail(why) {
    printf "%s:%d: %s\n", FILENAME, line, why > "/dev/stderr"
    exit 1
}

function value(text,    sum, term, sign, n, i) {
    for (text = "+" text; text != ""; sum += sign * n) {
        if (!match(text, /^[-+](\*|[0-9]+|X'[0-9A-F]+'|[A-Z][A-Z0-9]*)/))
            fail("cannot read " text)
        sign = text ~ /^-/ ? -1 : 1
        term = substr(text, 2, RLENGTH - 1)
        text = substr(text, RLENGTH + 1)
        n = term == "*" ? here : term in symbol ? symbol[term] : term ~ /^[0-9]/ ? term + 0 : 0
        if (term ~ /'/)
            for (i = 3; i < length(term); i++)
                n = 16 * n + index("123456789ABCDEF", substr(term, i, 1))
        else if (pass == 2 && term ~ /^[A-Z]/ && !(term in symbol))
            fail(term " is not defined")
    }
    return sum
}

function hex(expression, digits,    n) {
    n = value(expression)
    if (pass == 2 && (n < 0 || n >= 16 ^ digits))
        fail(expression " is out of range")
    return sprintf("%0" digits "X", pass == 2 ? n : 0)
}

# Reads D, D(A) or D(A,B). Gives base and displacement, and leaves an index or a length in `inner`.
function address(text, has_inner,    part, n) {
    n = split(text, part, /[(,)]/)
    inner = has_inner && part[2] != "" ? part[2] : 0
    return hex(n > 2 + has_inner ? part[2 + has_inner] : 0, 1) hex(part[1], 3)
}

function constant(text,    body, bytes, i) {
    body = substr(text, 3, length(text) - 3)
    if (text ~ /^X'([0-9A-F][0-9A-F])+'$/)
        return body
    if (text ~ /^(A\(.*\)|F'.*')$/)
        return hex(body, 8)
    if (text ~ /^H'.*'$/)
        return hex(body, 4)
    if (text !~ /^C'.+'$/)
        fail(text " is not a constant")
    for (i = 1; i <= length(body); i++) {
        if (!(substr(body, i, 1) in ascii8))
            fail("C'..' cannot hold " substr(body, i, 1))
        bytes = bytes hex(ascii8[substr(body, i, 1)], 2)
    }
    return bytes
}

function encode(name, operand, count,    form, at, bytes, i) {
    form = format[name]
    if (name == "DC") {
        for (i = 1; i <= count; i++)
            bytes = bytes constant(operand[i])
        return bytes
    }
    if (name == "CCW")
        return hex(operand[1], 2) hex(operand[2], 6) hex(operand[3], 2) "00" hex(operand[4], 4)
    if (form == "RR")
        return opcode[name] hex(operand[1], 1) hex(operand[2], 1)
    if (form == "RETURN")
        return opcode[name] hex(operand[1], 1)
    if (form == "")
        fail(name " is not an operation that this assembler knows")
    at = address(operand[form == "RX" ? 2 : 1], form != "S" && form != "SI")
    if (form == "RX")
        return opcode[name] hex(operand[1], 1) hex(inner, 1) at
    if (form == "SS")
        return opcode[name] hex(inner "-1", 2) at address(operand[2], 0)
    return opcode[name] (form == "SI" ? hex(operand[2], 2) : form == "S" ? "" : hex(inner, 1)) at
}

function statement(text,    word, label, name, operand, count, boundary, bytes) {
    split(text, word, " ")
    label = text ~ /^ / ? "" : word[1]
    name = word[label == "" ? 1 : 2]
    sub(/^[^ ]* +[^ ]+ */, "", text)
    for (text = "," text; match(text, /^,([^ ,'(]|'[^']*'|\([^)]*\))+/); text = substr(text, RLENGTH + 1))
        operand[++count] = substr(text, 2, RLENGTH - 1)

    boundary = name == "CCW" || name == "DS" ? 8 : name != "DC" ? 1 : operand[1] ~ /^[AF]/ ? 4 : 1
    if (format[name] != "" || (name == "DC" && operand[1] ~ /^H/))
        boundary = 2
    here += (boundary - here % boundary) % boundary
    if (pass == 1 && label in symbol)
        fail(label " is defined twice")
    if (label != "")
        symbol[label] = name == "EQU" ? value(operand[1]) : here

    if (name == "ORG")
        here = value(operand[1])
    else if (name == "DS" && operand[1] != "0D")
        fail("DS is only for aligning, as DS 0D")
    else if (name != "EQU" && name != "DS")
        for (bytes = encode(name, operand, count); bytes != ""; bytes = substr(bytes, 3)) {
            if (here >= 4096)
                fail("the program has grown past 4096")
            if (pass == 2)
                storage[here] = substr(bytes, 1, 2)
            here++
        }
}
