appId: app.staggerflow.desktop
copyright: Copyright © 2026 The Staggerflow authors
directories: { output: dist, buildResources: resources }
icon: resources/icon.png
files: [out/**, '!out/main/compiled', resources/icon.png, resources/examples/**, resources/case.schema.json, LICENSE]
# Every library is bundled already.
npmRebuild: false
publish: null
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true
fileAssociations:
  - { ext: staggerflow, name: Staggerflow case, mimeType: application/x-staggerflow, role: Editor }
  - { ext: msh, name: Mesh, mimeType: model/x-msh, role: Viewer, rank: Alternate }
  - { ext: su2, name: SU2 mesh, mimeType: model/x-su2, role: Viewer, rank: Alternate }
linux: { target: [AppImage], category: Science }
mac: { target: [dmg], category: public.app-category.education }
win: { target: [nsis] }
# NSIS registers file types only for the whole machine.
nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true }
