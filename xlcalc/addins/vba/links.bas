Option Explicit
Option Private Module

' Binds a workbook's calls to this add-in. Excel saves them with the add-in's path, which differs on each
' computer, and a file that Excel did not write has bare names, which it may leave unbound.
Public Sub XlcalcMend(ByVal book As Object)
    Dim sheet As Object
    On Error Resume Next
    If book.IsAddin Then Exit Sub
    If Relink(book) Then Exit Sub
    If XlcalcIsSelfContained(book) Then Exit Sub
    For Each sheet In book.Worksheets
        If MentionsOurs(sheet) Then Rebind sheet
    Next sheet
End Sub

' True if the workbook has a link to a copy of this add-in.
Private Function Relink(ByVal book As Object) As Boolean
    Dim sources As Variant, source As Variant, fileName As String
    On Error GoTo finished
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Function
    For Each source In sources
        fileName = Mid$(source, InStrRev(Replace(source, "/", "\"), "\") + 1)
        If LCase$(fileName) = LCase$(ThisWorkbook.Name) Then
            If LCase$(source) <> LCase$(ThisWorkbook.FullName) Then
                book.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
            End If
            Relink = True
        End If
    Next source
finished:
End Function

' One search for each topic spares other workbooks a visit to every cell.
Private Function MentionsOurs(ByVal sheet As Object) As Boolean
    Dim prefix As Variant
    For Each prefix In Prefixes()
        If Not sheet.UsedRange.Find(What:=prefix, LookIn:=xlFormulas, LookAt:=xlPart, MatchCase:=False) Is Nothing Then
            MentionsOurs = True
            Exit Function
        End If
    Next prefix
End Function

Private Sub Rebind(ByVal sheet As Object)
    Dim cell As Object, known As Variant, calculationMode As Long
    known = FunctionNames()
    calculationMode = Application.Calculation
    On Error GoTo finished
    Application.Calculation = xlCalculationManual
    For Each cell In sheet.UsedRange.SpecialCells(xlCellTypeFormulas).Cells
        If CallsAny(UCase$(cell.Formula), known) Then EnterAgain cell
    Next cell
finished:
    Application.Calculation = calculationMode
End Sub

Private Function CallsAny(ByVal formulaText As String, ByRef known As Variant) As Boolean
    Dim i As Long
    For i = LBound(known) To UBound(known)
        If InStr(formulaText, known(i) & "(") > 0 Then
            CallsAny = True
            Exit Function
        End If
    Next i
End Function

Private Sub EnterAgain(ByVal cell As Object)
    Dim block As Object
    On Error Resume Next
    If cell.HasArray Then
        Set block = cell.CurrentArray
        If cell.Address <> block.Cells(1, 1).Address Then Exit Sub
        block.FormulaArray = cell.FormulaArray
        ' FormulaArray takes 255 characters at most.
        If Err.Number <> 0 Then block.Replace What:="(", Replacement:="(", LookAt:=xlPart
    Else
        cell.Formula2 = cell.Formula2
        ' Excel 2019 and earlier have no Formula2.
        If Err.Number = 438 Then cell.Formula = cell.Formula
    End If
End Sub
