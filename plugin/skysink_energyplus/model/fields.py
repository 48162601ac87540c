"""The leading fields of the objects that skysink reads or writes: its own small IDD.

eppy takes seconds over EnergyPlus's whole IDD, and the embedded engine brings none. A test
holds these names and places against the real one.
"""

from skysink_energyplus.model.run_fields import RUN_FIELDS

_SURFACE = "Name, Construction Name"
_BOUNDARY = (
    "Zone Name, Space Name, Outside Boundary Condition, Outside Boundary Condition Object, "
    "Sun Exposure, Wind Exposure, View Factor to Ground, Number of Vertices"
)
_DETAILED = f"{_SURFACE}, {_BOUNDARY}"
_OTHER_SIDE = "Outside Boundary Condition Object, "
_ABSORPTANCES = "Thermal Absorptance, Solar Absorptance, Visible Absorptance"
_ACTUATOR = (
    "Name, Actuated Component Unique Name, Actuated Component Type, Actuated Component Control Type"
)
_CONVECTION = (
    "Convection Coefficient 1 Location, Convection Coefficient 1 Type, Convection Coefficient 1, "
    "Convection Coefficient 1 Schedule Name, Convection Coefficient 1 User Curve Name, "
    "Convection Coefficient 2 Location, Convection Coefficient 2 Type"
)
_NORMAL = "at Normal Incidence"
_LOOP = (
    "Name, Fluid Type, User Defined Fluid Type, {0} Equipment Operation Scheme Name, "
    "{1}Loop Temperature Setpoint Node Name, Maximum Loop Temperature, Minimum Loop Temperature, "
    "Maximum Loop Flow Rate, Minimum Loop Flow Rate, {0} Loop Volume, {0} Side Inlet Node Name, "
    "{0} Side Outlet Node Name, {0} Side Branch List Name"
)


def _rectangle(height: str, extra: str = "") -> str:
    corner = ", ".join(f"Starting {axis} Coordinate" for axis in "XYZ")
    placing = f"Azimuth Angle, Tilt Angle, {corner}, Length, {height}"
    return f"{_SURFACE}, Zone Name, Space Name, {extra}{placing}"


def _opening(extra: str = "") -> str:
    placing = "Starting X Coordinate, Starting Z Coordinate, Length, Height"
    return f"{_SURFACE}, Building Surface Name, {extra}Multiplier, {placing}"


MATERIAL_PROPERTIES = {
    **{
        f"MaterialProperty:{kind}": "Name"
        for kind in (
            "PhaseChange",
            "PhaseChangeHysteresis",
            "VariableThermalConductivity",
            "MoisturePenetrationDepth:Settings",
        )
    },
    **{
        f"MaterialProperty:HeatAndMoistureTransfer:{kind}": "Material Name"
        for kind in (
            "Settings",
            "SorptionIsotherm",
            "Suction",
            "Redistribution",
            "Diffusion",
            "ThermalConductivity",
        )
    },
}
"""What belongs to a material, which its first field names."""

INDOOR_SURFACES = {
    "Wall:Adiabatic": _rectangle("Height"),
    "Wall:Underground": _rectangle("Height"),
    "Wall:Interzone": _rectangle("Height", _OTHER_SIDE),
    "Ceiling:Adiabatic": _rectangle("Width"),
    "Ceiling:Interzone": _rectangle("Width", _OTHER_SIDE),
    "Floor:GroundContact": _rectangle("Width"),
    "Floor:Adiabatic": _rectangle("Width"),
    "Floor:Interzone": _rectangle("Width", _OTHER_SIDE),
    "InternalMass": f"{_SURFACE}, Zone or ZoneList Name, Space or SpaceList Name, Surface Area",
}

OPENINGS = {
    "FenestrationSurface:Detailed": (
        f"Name, Surface Type, Construction Name, Building Surface Name, {_OTHER_SIDE}"
        "View Factor to Ground, Frame and Divider Name, Multiplier, Number of Vertices"
    ),
    "Window": _opening("Frame and Divider Name, "),
    "GlazedDoor": _opening("Frame and Divider Name, "),
    "Door": _opening(),
    **{f"{kind}:Interzone": _opening(_OTHER_SIDE) for kind in ("Window", "GlazedDoor", "Door")},
}

_FIELDS = {
    "Version": "Version Identifier",
    "WeatherProperty:SkyTemperature": "Name, Calculation Type",
    "Building": (
        "Name, North Axis, Terrain, Loads Convergence Tolerance Value, "
        "Temperature Convergence Tolerance Value, Solar Distribution"
    ),
    "HeatBalanceAlgorithm": "Algorithm",
    "SurfaceConvectionAlgorithm:Outside": "Algorithm",
    "Zone": (
        "Name, Direction of Relative North, X Origin, Y Origin, Z Origin, Type, Multiplier, "
        "Ceiling Height, Volume, Floor Area, Zone Inside Convection Algorithm, "
        "Zone Outside Convection Algorithm"
    ),
    "Material": (
        f"Name, Roughness, Thickness, Conductivity, Density, Specific Heat, {_ABSORPTANCES}"
    ),
    "Material:NoMass": f"Name, Roughness, Thermal Resistance, {_ABSORPTANCES}",
    "Material:AirGap": "Name, Thermal Resistance",
    "WindowMaterial:SimpleGlazingSystem": "Name",
    "WindowMaterial:Glazing": (
        "Name, Optical Data Type, Window Glass Spectral Data Set Name, Thickness, "
        f"Solar Transmittance {_NORMAL}, Front Side Solar Reflectance {_NORMAL}, "
        f"Back Side Solar Reflectance {_NORMAL}, Visible Transmittance {_NORMAL}, "
        f"Front Side Visible Reflectance {_NORMAL}, Back Side Visible Reflectance {_NORMAL}, "
        f"Infrared Transmittance {_NORMAL}, Front Side Infrared Hemispherical Emissivity"
    ),
    "WindowMaterial:Glazing:RefractionExtinctionMethod": (
        "Name, Thickness, Solar Index of Refraction, Solar Extinction Coefficient, "
        "Visible Index of Refraction, Visible Extinction Coefficient, "
        f"Infrared Transmittance {_NORMAL}, Infrared Hemispherical Emissivity"
    ),
    "WindowShadingControl": (
        "Name, Zone Name, Shading Control Sequence Number, Shading Type, "
        "Construction with Shading Name"
    ),
    "WindowProperty:StormWindow": "Window Name",
    **MATERIAL_PROPERTIES,
    "MaterialProperty:VariableAbsorptance": "Name, Reference Material Name",
    "Construction": "Name, Outside Layer, Layer 2",
    "ConstructionProperty:InternalHeatSource": _SURFACE,
    "BuildingSurface:Detailed": f"Name, Surface Type, Construction Name, {_BOUNDARY}",
    "Wall:Detailed": _DETAILED,
    "RoofCeiling:Detailed": _DETAILED,
    "Floor:Detailed": _DETAILED,
    "Wall:Exterior": _rectangle("Height"),
    "Roof": _rectangle("Width"),
    **INDOOR_SURFACES,
    **OPENINGS,
    "WindowProperty:FrameAndDivider": "Name, Frame Width",
    "GlobalGeometryRules": "Starting Vertex Position, Vertex Entry Direction, Coordinate System",
    "ZoneList": "Name",
    "ZoneGroup": "Name, Zone List Name, Zone List Multiplier",
    "SurfaceProperty:HeatTransferAlgorithm": "Surface Name, Algorithm",
    "SurfaceProperty:HeatTransferAlgorithm:MultipleSurface": "Name, Surface Type, Algorithm",
    "SurfaceProperty:HeatTransferAlgorithm:SurfaceList": "Name, Algorithm",
    "SurfaceProperty:HeatTransferAlgorithm:Construction": "Name, Algorithm, Construction Name",
    "SurfaceProperty:ConvectionCoefficients": f"Surface Name, {_CONVECTION}",
    "SurfaceProperty:ConvectionCoefficients:MultipleSurface": f"Surface Type, {_CONVECTION}",
    "SurfaceProperty:HeatBalanceSourceTerm": (
        "Surface Name, Inside Face Heat Source Term Schedule Name, "
        "Outside Face Heat Source Term Schedule Name"
    ),
    "SurfaceProperty:LocalEnvironment": (
        "Name, Exterior Surface Name, Sunlit Fraction Schedule Name, "
        "Surrounding Surfaces Object Name, Outdoor Air Node Name, Ground Surfaces Object Name"
    ),
    "SurfaceProperty:SurroundingSurfaces": "Name, Sky View Factor, Sky Temperature Schedule Name",
    "SurfaceProperty:GroundSurfaces": "Name",
    "SurfaceProperty:ExteriorNaturalVentedCavity": "Name, Boundary Conditions Model Name",
    "SolarCollector:UnglazedTranspired": "Name, Boundary Conditions Model Name",
    "Generator:Photovoltaic": (
        "Name, Surface Name, Photovoltaic Performance Object Type, Module Performance Name, "
        "Heat Transfer Integration Mode"
    ),
    "Generator:PVWatts": (
        "Name, PVWatts Version, DC System Capacity, Module Type, Array Type, System Losses, "
        "Array Geometry Type, Tilt Angle, Azimuth Angle, Surface Name"
    ),
    "SolarCollector:FlatPlate:Water": "Name, SolarCollectorPerformance Name, Surface Name",
    "SolarCollector:FlatPlate:PhotovoltaicThermal": "Name, Surface Name",
    "SolarCollector:IntegralCollectorStorage": (
        "Name, IntegralCollectorStorageParameters Name, Surface Name"
    ),
    "Shading:Site:Detailed": "Name, Transmittance Schedule Name",
    "Shading:Building:Detailed": "Name, Transmittance Schedule Name",
    "Shading:Zone:Detailed": "Name, Base Surface Name, Transmittance Schedule Name",
    "SurfaceProperty:SolarIncidentInside": "Name, Surface Name, Construction Name",
    "SurfaceControl:MovableInsulation": (
        "Insulation Type, Surface Name, Material Name, Schedule Name"
    ),
    "PlantLoop": _LOOP.format("Plant", ""),
    "CondenserLoop": _LOOP.format("Condenser", "Condenser "),
    "Sizing:Plant": "Plant or Condenser Loop Name, Loop Type",
    "NodeList": "Name, Node 1 Name",
    "BranchList": "Name, Branch 1 Name",
    "Branch": (
        "Name, Pressure Drop Curve Name, Component 1 Object Type, Component 1 Name, "
        "Component 1 Inlet Node Name"
    ),
    "PlantComponent:UserDefined": "Name",
    "ScheduleTypeLimits": "Name",
    "Schedule:Constant": "Name, Schedule Type Limits Name, Hourly Value",
    "EnergyManagementSystem:Sensor": (
        "Name, Output:Variable or Output:Meter Index Key Name, Output:Variable or Output:Meter Name"
    ),
    "EnergyManagementSystem:Actuator": _ACTUATOR,
    "EnergyManagementSystem:GlobalVariable": "Erl Variable 1 Name",
    "EnergyManagementSystem:ConstructionIndexVariable": "Name, Construction Object Name",
    "EnergyManagementSystem:CurveOrTableIndexVariable": "Name, Curve or Table Object Name",
    "Table:IndependentVariableList": "Name",
    "EnergyManagementSystem:Program": "Name",
    "EnergyManagementSystem:Subroutine": "Name",
    "EnergyManagementSystem:ProgramCallingManager": "Name, EnergyPlus Model Calling Point",
    "EnergyManagementSystem:OutputVariable": (
        "Name, EMS Variable Name, Type of Data in Variable, Update Frequency, "
        "EMS Program or Subroutine Name, Units"
    ),
    "EnergyManagementSystem:MeteredOutputVariable": (
        "Name, EMS Variable Name, Update Frequency, EMS Program or Subroutine Name, Resource Type, "
        "Group Type, End-Use Category, End-Use Subcategory, Units"
    ),
    "PythonPlugin:SearchPaths": (
        "Name, Add Current Working Directory to Search Path, "
        "Add Input File Directory to Search Path, Add epin Environment Variable to Search Path"
    ),
    "PythonPlugin:Instance": "Name, Run During Warmup Days, Python Module Name, Plugin Class Name",
    "Output:Variable": "Key Value, Variable Name, Reporting Frequency, Schedule Name",
}
FIELDS = {kind: names.split(", ") for kind, names in (_FIELDS | RUN_FIELDS).items()}

FILE_FIELDS = {
    "Schedule:File": 3,
    "Schedule:File:Shading": 1,
    "Construction:WindowDataFile": 2,
    "Table:IndependentVariable": 8,
    "Table:Lookup": 8,
    "Chiller:Electric:ASHRAE205": 2,
    "Coil:DX:ASHRAE205:Performance": 2,
    "ExternalInterface:FunctionalMockupUnitImport": 1,
    "ExternalInterface:FunctionalMockupUnitImport:From:Variable": 3,
    "ExternalInterface:FunctionalMockupUnitImport:To:Schedule": 3,
    "ExternalInterface:FunctionalMockupUnitImport:To:Actuator": 5,
    "ExternalInterface:FunctionalMockupUnitImport:To:Variable": 2,
}
"""Which field, counting from 1, names a file."""
FIELDS |= {kind: [] for kind in FILE_FIELDS}
