# Installs the command, with the manual page and the completions that it generates itself.
include(GNUInstallDirs)
if(SKBUILD)
  set(command_folder ${SKBUILD_SCRIPTS_DIR})
  set(manual_folder ${SKBUILD_DATA_DIR}/share/man)
  set(share_folder ${SKBUILD_DATA_DIR}/share)
else()
  set(command_folder ${CMAKE_INSTALL_BINDIR})
  set(manual_folder ${CMAKE_INSTALL_MANDIR})
  set(share_folder ${CMAKE_INSTALL_DATADIR})
endif()
install(TARGETS sinus_command DESTINATION ${command_folder})

function(install_generated kind name folder)
  set(output ${PROJECT_BINARY_DIR}/generated/${name})
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/generated
    COMMAND $<TARGET_FILE:sinus_command> --generate ${kind} > ${output}
    DEPENDS sinus_command)
  add_custom_target(generated_${kind} ALL DEPENDS ${output})
  install(FILES ${output} DESTINATION ${folder})
endfunction()

# A command for another processor cannot run here; `sinus --generate` makes them there.
if(NOT CMAKE_CROSSCOMPILING AND NOT SINUS_SANITIZE)
  install_generated(man sinus.1 ${manual_folder}/man1)
  install_generated(bash sinus ${share_folder}/bash-completion/completions)
  install_generated(zsh _sinus ${share_folder}/zsh/site-functions)
  install_generated(fish sinus.fish ${share_folder}/fish/vendor_completions.d)
endif()
