cmake_minimum_required(VERSION 3.25)
project(Infer LANGUAGES C)

find_package(Subtype REQUIRED)
add_executable(infer infer.c)
target_link_libraries(infer PRIVATE Subtype::CAPI)

add_executable(show show.c)
target_link_libraries(show PRIVATE Subtype::Runtime)
