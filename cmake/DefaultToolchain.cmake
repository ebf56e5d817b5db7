# What a plain `cmake -S . -B build` picks when nothing else was asked for.

foreach(choice IN ITEMS "C;CC;clang-22" "CXX;CXX;clang++-22")
  list(POP_FRONT choice language variable program)
  if(NOT CMAKE_${language}_COMPILER AND NOT DEFINED ENV{${variable}}
     AND NOT CMAKE_TOOLCHAIN_FILE)
    find_program(default_${language} ${program} NO_CACHE)
    if(default_${language})
      set(CMAKE_${language}_COMPILER "${default_${language}}")
    endif()
  endif()
endforeach()

if(NOT CMAKE_BUILD_TYPE AND NOT DEFINED ENV{CMAKE_BUILD_TYPE})
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
