// The name and icon of each kind of object.

import type { SceneObject, Shape, Symbology } from "inkwire";
import {
  Barcode,
  Circle,
  Eraser,
  Image,
  type LucideIcon,
  PaintBucket,
  Pencil,
  QrCode,
  ScanBarcode,
  Slash,
  Square,
  Type,
} from "lucide-preact";

interface Kind {
  name: string;
  icon: LucideIcon;
}

export const KINDS: Record<Exclude<Shape["kind"], "code"> | Symbology, Kind> = {
  pen: { name: "Pen", icon: Pencil },
  eraser: { name: "Eraser", icon: Eraser },
  line: { name: "Line", icon: Slash },
  rectangle: { name: "Rectangle", icon: Square },
  ellipse: { name: "Ellipse", icon: Circle },
  flood: { name: "Fill", icon: PaintBucket },
  text: { name: "Text", icon: Type },
  picture: { name: "Picture", icon: Image },
  qr: { name: "QR code", icon: QrCode },
  ean13: { name: "EAN-13", icon: Barcode },
  code128: { name: "Code 128", icon: ScanBarcode },
};

export const SYMBOLOGIES: readonly Symbology[] = ["qr", "ean13", "code128"];

export const kindOf = ({ shape }: SceneObject): Kind =>
  KINDS[shape.kind === "code" ? shape.symbology : shape.kind];
