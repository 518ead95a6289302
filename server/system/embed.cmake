# cmake -DROOT=dir -DFILES=a,b -DOUTPUT=file.cpp -P embed.cmake: writes embedded_files().
string(REPLACE "," ";" FILES "${FILES}")
set(entries "")
foreach(path IN LISTS FILES)
    file(READ "${ROOT}/${path}" bytes HEX)
    file(SIZE "${ROOT}/${path}" size)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND entries "        {\"${path}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"server/system/embedded.hpp\"

std::span<const coilsim::EmbeddedFile> coilsim::embedded_files() {
    static constexpr EmbeddedFile files[] = {
${entries}    };
    return files;
}
")
