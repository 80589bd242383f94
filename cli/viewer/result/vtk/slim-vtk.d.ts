// Packaging puts the build of manifest.json in the place of this module.
declare module "slim-vtk" {
  import type vtkDataArray from "@kitware/vtk.js/Common/Core/DataArray";
  import type vtkPolyData from "@kitware/vtk.js/Common/DataModel/PolyData";
  import type vtkActor from "@kitware/vtk.js/Rendering/Core/Actor";
  import type vtkLight from "@kitware/vtk.js/Rendering/Core/Light";
  import type vtkMapper from "@kitware/vtk.js/Rendering/Core/Mapper";
  import type vtkRenderer from "@kitware/vtk.js/Rendering/Core/Renderer";
  import type vtkRenderWindow from "@kitware/vtk.js/Rendering/Core/RenderWindow";
  import type vtkTexture from "@kitware/vtk.js/Rendering/Core/Texture";
  import type vtkOpenGLRenderWindow from "@kitware/vtk.js/Rendering/OpenGL/RenderWindow";

  const vtk: {
    Common: { Core: { vtkDataArray: typeof vtkDataArray }; DataModel: { vtkPolyData: typeof vtkPolyData } };
    Rendering: {
      Core: {
        vtkActor: typeof vtkActor;
        vtkLight: typeof vtkLight;
        vtkMapper: typeof vtkMapper;
        vtkRenderer: typeof vtkRenderer;
        vtkRenderWindow: typeof vtkRenderWindow;
        vtkTexture: typeof vtkTexture;
      };
      OpenGL: { vtkRenderWindow: typeof vtkOpenGLRenderWindow };
    };
  };
  export default vtk;
}
