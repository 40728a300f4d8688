add_executable(soliton soliton.cpp)
target_link_libraries(soliton PRIVATE qzeros::qzeros)
