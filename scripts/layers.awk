# Checks that includes point one way. Each folder of src/ may include its own headers and those listed here.
# Any other folder of src/, and models/ and examples/, may include only their own and the public ones.
BEGIN {
    below["base"] = ""
    below["devs"] = "base"
    below["tw"] = "net gvt devs base"
    below["gvt"] = "devs base"
    below["net"] = "gvt devs base"
    below["control"] = "tw gvt net devs base"
    below["kernel"] = "control tw gvt net devs base"
    below["interop"] = "base"
    below["cli"] = "interop kernel control tw gvt net devs base"
    below["dsmanager"] = "interop base"
    below["flowfile"] = "base"
}

FILENAME ~ /^(src|include|models|examples)\// && /^[ \t]*#[ \t]*include/ {
    split(FILENAME, from, "/")
    layer = from[1] == "src" ? from[2] : from[1]
    split($0, quoted, /["<>]/)
    split(quoted[2], to, "/")
    internal = to[1] in below && (getline ignored < ("src/" quoted[2])) >= 0
    close("src/" quoted[2])
    allowed = " " layer " " (layer in below ? below[layer] : "") " "
    if (quoted[2] ~ /\.\.\/.*src\// || (from[1] == "src" && to[1] == "..") ||
        (internal && !index(allowed, " " to[1] " "))) {
        printf "%s:%d: %s may not include %s\n", FILENAME, FNR, layer, quoted[2]
        failed = 1
    }
}

END { exit failed }
