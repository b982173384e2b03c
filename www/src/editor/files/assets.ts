// Brings pictures and fonts into the drawing.

import type { Fit } from "inkwire";
import { track } from "../../state/activity.ts";
import { notify, report } from "../../state/notices.ts";
import { chooseFiles } from "../../ui/index.ts";
import photoUrl from "../coffee.png?url";
import { type Asset, addAssets, assets, assetsOf, newAssetId } from "../model/assets.ts";
import { centred, holds } from "../model/boxes.ts";
import { facts, worker } from "../model/core.ts";
import { changeShape, freshScene, type NewObject, selectedIds, selection } from "../model/edits.ts";
import { addFont } from "../model/sketchpad.ts";
import { place, tool } from "../model/tools.ts";
import { commit, forgetUnusedPictures, scene } from "../model/work.ts";
import { rasterise } from "./browser-picture.ts";

export function checkSize(file: Blob, most: number, what: string): void {
  if (file.size > most) throw new Error(`${what} over the limit of ${most >> 20} MB`);
}

/** Adds an asset, unless the project could then not be saved with it beside the objects that stay. */
function adopt(asset: Asset, staying = scene.peek().objects): void {
  const all = new Blob([...new Set([asset, ...assetsOf(staying)])].map(({ blob }) => blob));
  checkSize(all, facts.limits.assetBytes, "with it, the project's pictures and fonts would be");
  forgetUnusedPictures();
  addAssets([asset]);
}

async function readPicture(file: Blob, name: string, mayAskBrowser = true): Promise<Required<Asset>> {
  checkSize(file, facts.pictureFileBytes, "the picture file is");
  // A copy, since a File stops being readable when its file is moved or changed.
  const source = { id: newAssetId(), blob: await new Response(file.stream()).blob() };
  const read = await worker.call.readPicture(source);
  if (read.blob)
    return {
      id: source.id,
      kind: "picture",
      name,
      blob: read.blob,
      size: { width: read.width, height: read.height },
    };
  if (!mayAskBrowser) throw new Error(read.refusal);
  const refusal = read.mediaType
    ? `it is damaged, or this browser cannot decode ${read.mediaType}; save it as PNG or JPEG`
    : read.refusal;
  return readPicture(await rasterise(file, read.mediaType, refusal), name, false);
}

function pictureObject({ id }: Asset, area: NewObject["area"], fit: Fit): NewObject {
  const settings = { ...facts.pictureDefaults, placement: { ...facts.pictureDefaults.placement, fit } };
  return { area, size: 0, ink: "black", shape: { kind: "picture", asset: id, settings } };
}

/** Covers the panel with a picture. It takes the place of an untouched starter, or of the last such picture. */
async function fillPanel(file: Blob, name: string, startsAfresh: boolean): Promise<void> {
  const asset = await readPicture(file, name);
  const drawing = startsAfresh || scene.peek().starter ? freshScene() : scene.peek();
  const whole = centred(drawing, drawing.width, drawing.height);
  const front = drawing.objects.at(-1);
  const staying =
    front?.shape.kind === "picture" && holds(front.area, whole)
      ? drawing.objects.slice(0, -1)
      : drawing.objects;
  adopt(asset, staying);
  const id = scene.peek().objects.reduce((most, object) => Math.max(most, object.id), 0) + 1;
  const objects = [...staying, { ...pictureObject(asset, whole, "fill"), id }];
  if (!commit({ ...(staying.length ? drawing : freshScene()), objects })) return;
  selectedIds.value = [id];
  tool.value = "select";
  if (staying.length)
    notify("The picture is in front of your drawing. Resize it, send it backward, or undo.");
}

export const openPicture = (file: File) => fillPanel(file, file.name, false);

export function startFromPhoto(): void {
  const start = async () => {
    const response = await fetch(photoUrl);
    if (!response.ok) throw new Error(`it could not be fetched (HTTP ${response.status})`);
    await fillPanel(await response.blob(), "Coffee, by Rachel Michetti (CC0)", true);
  };
  track(start()).catch((error) => report(error, "The sample photo was not opened"));
}

async function choose(accept: string, open: (file: File) => Promise<void>): Promise<void> {
  const [file] = await chooseFiles(accept);
  if (file) await track(open(file)).catch((error) => report(error, `${file.name} was not opened`));
}

/** Asks for a picture, and puts it among the other objects at up to half of the canvas's size. */
export const choosePicture = () =>
  choose("image/*,.heic,.heif,.jxl", async (file) => {
    const asset = await readPicture(file, file.name);
    const [canvas, { width, height }] = [scene.peek(), asset.size];
    const scale = Math.min(1, canvas.width / 2 / width, canvas.height / 2 / height);
    adopt(asset);
    place(pictureObject(asset, centred(canvas, width * scale, height * scale), "fill"));
  });

/** Gives the core a font, or finds the one that it has of this same file. */
export async function loadFont(font: Asset): Promise<Asset> {
  const bytes = new Uint8Array(await font.blob.arrayBuffer());
  for (const known of assets.peek().values()) {
    if (known.kind !== "font" || known.blob.size !== bytes.length) continue;
    if (new Uint8Array(await known.blob.arrayBuffer()).every((byte, index) => byte === bytes[index]))
      return known;
  }
  addFont(font.id, bytes);
  return { ...font, blob: new Blob([bytes]) };
}

/** Loads a font, and sets the selected text in it. */
export async function openFont(file: File): Promise<void> {
  checkSize(file, facts.limits.assetBytes, "the font is");
  const asset = await loadFont({ id: newAssetId(), kind: "font", name: file.name, blob: file });
  adopt(asset);
  if (selection.peek().some(({ shape }) => shape.kind === "text")) changeShape("text", { font: asset.id });
  else notify(`${file.name} is loaded. Select a text, and choose it under Font.`, "success");
}

export const chooseFont = () => choose(".ttf,.otf,.ttc", openFont);
