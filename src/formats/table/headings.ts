import { looseKey } from "../people/keys.js";

// Headings only break ties and name what cells cannot show, such as whether a name is a wish or a veto.
// Patterns match `headingKey`: lower case, no accents.

export const words = (list: string): RegExp => new RegExp(`(?<![\\p{L}])(?:${list})(?![\\p{L}])`, "u");

export const HINTS = {
  name: words(
    "(?:full|user)?names?|students?|person|people|participants?|respondent|ranker|resident|naam|nom|nombre|nome|namn|navn|nimi|姓名|氏名|名前|имя",
  ),
  firstName: words(
    "(?:first|given|fore|preferred) ?names?|first$|vorname|voornaam|prenom|nombre|nome|fornamn|fornavn|etunimi|imie",
  ),
  lastName: words(
    "(?:last|family|sur) ?names?|last$|nachname|familienname|achternaam|nom|apellidos?|apelido|soyadi?|cognome|sobrenome|efternamn|etternavn|sukunimi|nazwisko",
  ),
  fullName: words(
    "full ?name|first (?:name )?(?:and|&) (?:last|sur)|vor und nachname|nom et prenom|prenom et nom|nombre y apellidos?|complet[eo]?",
  ),
  id: words(
    "(?:sourced|external|student|person|participant|campus|college|school|applicant|banner|empl|net|sis|university|user|admission|enroll?ment|registration|roll|reg|candidate|learner|pupil|camper|member|resident|entry) ?(?:id|no|nr|number|reference)|id number|matri\\w+|studentnummer|numero (?:d')?etudiant|学籍番号|学号",
  ),
  userName: /^(?:user ?name|login)$/,
  plainId: /^(?:id|identifier|uid|no|nr|number)$/,
  metadata: words(
    "response ?id|respondent id|collector|seed|token|ip|progress|duration|latitude|longitude|last ?page|\\w*language|password|phone|sms|parent|guardian|emergency|middle ?name|agents?",
  ),
  choice: words(
    "(?:choice|pref|preference|wish|wishes|pick|rank|ranking|room ?mate|roomie|friend|partner|request|(?:bunk|flat|house|suite|tent|cabin) ?mate)s?|(?:room(?:ing)?|live|shar(?:e|es|ing)|bunk)(?: a room)? with|\\w*wunsch\\w*|wahl|mitbewohner\\w*|voorkeur|keuze|choix|voeux?|opcion|preferencia|scelta|escolha|opcao|wybor|onskemal|выбор",
  ),
  avoid: words(
    "avoid\\w*|exclu\\w+|veto\\w*|never|blocked|block ?list|blacklist|dislikes?|incompatible|conflicts?|clash\\w*|un(?:wanted|acceptable|comfortable|willing)|refuse|no contact|separated? from|^least \\w+ (?:room ?mate|partner|person)s?|(?<!at |to )least (?:like|want|wish|prefer)|(?:keep )?apart|(?:not|\\w+n't|dont|wouldnt) (?:you )?(?:really )?(?:get (?:on|along)|want|like|wish|to|be|room|live|share|with|together|place\\w*|put|assign\\w*|pair\\w*|match\\w*)|(?:rather|prefer) not|^not|nicht|keinesfalls|\\w*vermeid\\w*|ausschl\\w+|niet|vermijd\\w*|evit\\w+|pas|no (?:quier\\w+|con)|non con|nao|inte|ikke",
  ),
  otherPerson: words(
    "mentor|advis[eo]r|tutor|referred|sibling|(?:current|previous|former|assigned|last year's) room ?mate|room ?mate last (?:year|term|semester)",
  ),
  thing: words(
    "type|hall|building|floor|dorm\\w*|campus|meals?|clean\\w*|style|habits?|gender|sleep\\w*|noise|smok\\w*|major|course|pronouns?",
  ),
  place: words("hall|house|building|floor|wing|block|tower|residence|college|campus"),
  pool: /^(?:matching |housing )?pool(?: name)?$/,
  category: words("category|gender|sex|building|hall|year|cohort|group|kategorie|geschlecht"),
  rank: /^(?:rank|ranking|order|position|priority|place|rang|platz|prioritat|(?:choice|preference) (?:no|number|order|rank))$/,
  score: words("score|rating|points|weight|punkte|punteggio|puntos|puntuacion|pontos|punten"),
  time: words(
    "time|timestamp|submit\\w*|end ?date|recorded|zeitstempel|horodateur|tijdstempel|marca temporal",
  ),
  endTime: words("submit\\w*|end|completion|completed|recorded|timestamp|fertigstellung\\w*"),
  otherDate: words("birth\\w*|dob|born|geburt\\w*|naissance|arrival|move"),
};

const BACKUP = "back ?up|alternat\\w+|reserve|fall ?back|runner up|ersatz\\w*";

/** Everyday words, which say something only about a column whose kind is known. */
export const CUES = {
  /** Too weak to make a veto, but enough to doubt a wish. */
  negative: words(
    "not|no|\\w+n't|dont|cannot|without|except|worst|least|hate|problems?|issues?|trouble|nightmare|bad|away|separate\\w*|against|negative|anti|un(?:desir|prefer|welcom|suit|favou?r)\\w+|dis(?:prefer|favou?r)\\w+|un(?:er|ge)wunscht\\w*|ongewenst\\w*|indes[ie]\\w+|не|нет|ej|ikkje|nu|tidak|khong|δεν|kein\\w*|ohne|geen|sans|sin|non|ne|ei|nie|nem",
  ),
  wish: words(
    "(?:choice|pref|preference|wish|wishes|pick|rank|ranking|friend|request|favou?rite)s?|runner up|preferred|requested|like|love|want\\w*|happy|prefer|choose|ideal|desired|hope|\\w*wunsch\\w*|\\w*wahl|voorkeur|keuze|choix|voeux?|opcion|preferencia|scelta|escolha|opcao|wybor|onskemal|выбор|^(?:room ?mate|roomie|partner)s?(?= ?(?:#|\\d|id|name|e ?mail|$))",
  ),
  must: words("must|ha(?:s|ve) to|needs? to|muss|mussen|doit|debe|moet"),
  backup: words(BACKUP),
  further: words(
    `${BACKUP}|more|other|another|else|also|additional|further|next|weitere\\w*|autres?|otr[oa]s?|andere`,
  ),
  people: words(
    "who|whom|room ?mates?|friends?|people|persons?|students?|anyone|someone|partners?|names?|with",
  ),
  count: words(
    "how many|number of|no\\.? of|count|size|anzahl|wie viele|combien|nombre de|cuant[oa]s|aantal|hoeveel",
  ),
  ticks: words(
    "tick\\w*|check(?: all| every\\w*| any\\w*|box\\w*)|all that apply|(?:select|mark|choose) (?:all|every\\w*|any\\w*)|(?:any|no(?: particular)?) order|ankreuzen|kreuze\\w*|coche[rz]?|marca|marque|vink\\w*",
  ),
  ordered: words(
    "rank\\w*|(?<!any |no |particular )order|choices?|preferences?|priorit\\w+|best first|rang\\w*|reihenfolge|class(?:ez|ement)|orden\\w*|volgorde",
  ),
  rated: words(
    "rat(?:e|ings?)|scores?|points|stars|weight|how (?:much|well|happy|likely|keen|comfortable|close)|out of|scale|bewert\\w+|punkte|note[rz]?|valora\\w*|puntua\\w*|cijfer",
  ),
};

export function headingKey(heading: string): string {
  return looseKey(
    heading
      .slice(0, 1000)
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .replace(/[_-]/g, " "),
  )
    .replace(/[:*.]+$/, "")
    .replaceAll("œ", "oe");
}

export function isCommonHeading(key: string): boolean {
  return /mail/.test(key) || Object.values(HINTS).some((hint) => hint.test(key));
}

/** What a heading asks, without the instructions after it or in brackets. */
export function questionOf(key: string): string {
  return key.replace(/\([^)]{12,}\)/g, "").split(/\?|(?<=\p{L}{3})\. /u)[0]!;
}

/** Whether a question has a word that may turn it round, apart from "at least" and "no. 2". */
export function isNegative(key: string): boolean {
  const question = questionOf(key).replace(/\b(at|to) least|\bno\.? ?(\d|$|more|particular)/g, "");
  // Chinese, Japanese and Korean put no space around the word.
  return CUES.negative.test(question) || /[不避]|ない|않|싫/.test(question);
}

export function asksWhomToAvoid(key: string): boolean {
  return HINTS.avoid.test(questionOf(key)) || HINTS.avoid.test(/\[([^\]]*)\]$/.exec(key)?.[1] ?? "");
}

const ORDINALS = [
  "first|top|best|перв(?:ыи|ая|ое)|prvni|elso|forste|pertama|birinci|forsta|ensimmainen|pierwsz[ya]|primeir[ao]|erste[rs]?|erst(?=w)|eerste|premiere?|primer[ao]?|prim[ao]",
  "second[aeo]?|втор(?:ои|ая|ое)|druh[ya]|masodik|andet|kedua|ikinci|andra|toinen|drug[ia]|zweite[rs]?|zweit(?=w)|tweede|deuxieme|segund[ao]",
  "third|трет(?:ии|ья|ье)|treti|harmadik|ketiga|ucuncu|tredje|kolmas|trzecia?|terceir[ao]|dritte[rs]?|dritt(?=w)|derde|troisieme|tercer[ao]?|terz[ao]",
  "fourth|vierte[rs]?|vierde|quatrieme|cuart[ao]",
  "fifth|funfte[rs]?|vijfde|cinquieme|quint[ao]",
  ...["sixth", "seventh", "eighth", "ninth", "tenth"],
].map((list) => new RegExp(`(?<![\\wа-я])(?:${list})(?:(?![\\wа-я])|(?=w[au]))`, "g"));
const HAN_DIGITS = "一二三四五六七八九";

/** Writes "second" and "2nd" as "2". */
export function withDigits(key: string): string {
  return ORDINALS.reduce((text, pattern, i) => text.replace(pattern, String(i + 1)), key)
    .replace(/(?<=第)[一二三四五六七八九]/g, (digit) => String(HAN_DIGITS.indexOf(digit) + 1))
    .replace(/(\d)(?:st|nd|rd|th|ere?|eme|e)\b/g, "$1");
}

/** The names that a heading such as "Who? [Ada]", "Who? - Ada" or "Ada" may hold, the likeliest first. */
export function headingSubjects(heading: string): { stem: string; subject: string }[] {
  const ending = heading.slice(-200);
  return [/\[([^[\]]+)\]$/, /\s[-–]\s(?!.*\s[-–]\s)(.+)$/, /[:?]\s*([^:?]+)$/, /^(.+)$/].flatMap(
    (pattern) => {
      const match = pattern.exec(ending);
      return match
        ? { stem: heading.slice(0, heading.length - ending.length + match.index), subject: match[1]!.trim() }
        : [];
    },
  );
}
