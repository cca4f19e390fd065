// The zip archive of XML parts that a workbook is (ECMA-376).
import { InputError, quote } from "../../../errors.ts";
import { LIMITS } from "../../../limits.ts";
import { type Codec, startsWith, tooLarge } from "../../compression.ts";
import { listZip, unzipMember, type ZipMember } from "../../npz/zip.ts";
import type { NamedBytes } from "../../options.ts";
import { Source } from "../../records/source.ts";
import { IGNORED, type Tag, type Visitor, walkXml } from "../../xml/walk.ts";

type Children = Readonly<Record<string, ((tag: Tag) => Visitor) | ((tag: Tag) => void)>>;

/** Visits the children with these names, and passes over the others. */
export function within(children: Children, end?: () => void): Visitor {
  return { child: (tag) => (Object.hasOwn(children, tag.name) && children[tag.name](tag)) || IGNORED, end };
}

export interface Relationship {
  /** The last word of its type, such as "worksheet". */
  readonly kind: string;
  readonly path: string;
}

export class Package {
  readonly name: string;
  private readonly codec: Codec;
  private readonly members: ReadonlyMap<string, ZipMember>;
  private unpacked = 0;

  constructor(file: NamedBytes, codec: Codec) {
    if (!startsWith(file.bytes, [0x50, 0x4b])) {
      const what = startsWith(file.bytes, [0xd0, 0xcf, 0x11, 0xe0])
        ? "has a password or is an old .xls file. Save it as .xlsx without a password"
        : "is not a zip archive, as an .xlsx workbook is. If it is text, rename it to .csv";
      throw new InputError(`${file.name} ${what}.`);
    }
    this.name = file.name;
    this.codec = codec;
    this.members = new Map(listZip(file).map((member) => [member.name.replaceAll("\\", "/").toLowerCase(), member]));
  }

  damaged(cause: string): InputError {
    return new InputError(`${this.name} is not a sound .xlsx workbook: ${cause}. Save it again from a spreadsheet.`);
  }

  /** Passes the children of the part's root element to `root`. */
  async walk(path: string, root: Visitor): Promise<void> {
    const member = this.members.get(path.toLowerCase());
    if (!member) throw this.damaged(`it has no part ${quote(path)}`);
    this.unpacked += member.size;
    if (this.unpacked > LIMITS.fileBytes) throw tooLarge(this.name, "when unpacked");
    const bytes = await unzipMember(this.name, member, this.codec);
    const text = startsWith(bytes, [0xef, 0xbb, 0xbf]) ? bytes.subarray(3) : bytes;
    await walkXml(new Source(`${this.name}, part ${quote(path)}`, text, () => {}), { child: () => root });
  }

  /** The parts that the part at `path` refers to, by id. The package itself has the path "". */
  async relationships(path: string): Promise<Map<string | undefined, Relationship>> {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    const found = new Map<string | undefined, Relationship>();
    const add = ({ attributes: { Id, Type = "", Target = "" } }: Tag): void => {
      const kind = Type.slice(Type.lastIndexOf("/") + 1);
      found.set(Id, { kind, path: Target.startsWith("/") ? Target.slice(1) : folder + Target });
    };
    await this.walk(`${folder}_rels/${path.slice(folder.length)}.rels`, within({ Relationship: add }));
    return found;
  }
}
