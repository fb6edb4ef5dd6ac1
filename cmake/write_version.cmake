# Run at every build. OUTPUT is touched only if the commit changed, so little is ever recompiled.
set(COMMIT unknown)
# Without this test, a source archive unpacked inside another repository would take its commit.
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git --no-optional-locks describe --always --dirty --abbrev=12 --exclude=*
                  WORKING_DIRECTORY ${SOURCE} RESULT_VARIABLE status OUTPUT_VARIABLE described
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(status EQUAL 0)
    set(COMMIT ${described})
  endif()
endif()
configure_file(${SOURCE}/harness/running/version.cpp.in ${OUTPUT} @ONLY)
